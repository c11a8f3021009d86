import { defineConfig } from "vitest/config";
import { vitestConfig } from "./packages/project/vitest-config.js";

// Runs the suite in tests/ under plain vitest, against the bundle in dist/.
export default defineConfig({
  test: { ...vitestConfig(), include: ["tests/**/*.test.ts"], pool: "threads", isolate: false },
});
