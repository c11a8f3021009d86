import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/**/*.test.ts"],
    exclude: ["**/testdata/**", "**/node_modules/**"],
    // The default leaves a core free, which halves the speed of a machine that has two.
    maxWorkers: "100%",
    // Many tests start the built commands, which is slow on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
