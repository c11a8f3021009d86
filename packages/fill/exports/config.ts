import { runUnderPlainVitest } from "../runner/plain-vitest.js";

export { type Config, defineConfig } from "../../project/index.js";

runUnderPlainVitest();
