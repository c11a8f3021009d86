export { activeConfig, type Config, defineConfig } from "./config.js";
export { describeError } from "./describe-error.js";
export { configFileIn, DEFAULT_FILLER_PATH, loadConfig, type Project, projectRoot } from "./project.js";
export { mapStackTraces, type PlainScript, plainScript } from "./typescript.js";
export { openVitest } from "./vitest-host.js";
