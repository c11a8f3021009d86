import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["checks/**/*.check.ts"],
    globalSetup: ["checks/setup.ts"],
    // Most checks start programs that use every core themselves.
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
