export * from "./clients/reasons.js";
export * from "./fixtures/find-files.js";
export * from "./fixtures/fixture-file.js";
export * from "./processes/cleanup.js";
export * from "./terminal/progress.js";
export * from "./terminal/run-program.js";
export * from "./terminal/style.js";
export * from "./terminal/table.js";
