import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["checks/**/*.check.ts"],
    globalSetup: ["checks/setup.ts"],
    // Most checks start programs that use every core themselves; a second one fills the gaps that they leave.
    maxWorkers: 2,
    reporters: ["verbose"],
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
