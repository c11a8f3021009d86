import { rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../support/index.js";
import { Sandbox, storing } from "../testdata/sandbox.js";

test("--watch refills the files that a change touches, and keeps the rest", async () => {
  const project = new Sandbox({
    "lib/value.ts": "export const value = 1;",
    "tests/a.test.ts": `import { value } from "../lib/value.js"; stateTest("a").define(${storing("value")});`,
    "tests/b.test.ts": `stateTest("b").define(${storing(1)});`,
    "tests/c.test.ts": `stateTest("c").define(${storing(1)});`,
  });
  const [a, b] = ["state_tests/for_berlin/a/a.json", "state_tests/for_berlin/b/b.json"] as const;
  const run = project.start("fill --fork Berlin -m state_test --watch");
  await run.shows("Watching");
  const before = project.contents("fixtures-out");

  rmSync(project.path("tests/c.test.ts"));
  project.write("lib/value.ts", "export const value = 2;");
  await expect.poll(() => project.contents("fixtures-out")[a], { timeout: 100_000 }).toContain("0x6002600055");
  await expect.poll(() => run.lastLine).toBe("1 passed, 0 failed, 0 skipped");
  const after = project.contents("fixtures-out");
  expect(Object.keys(after)).toEqual([".meta/index.json", a, b]);
  expect(after[b]).toBe(before[b]);
  expect(project.json("fixtures-out/.meta/index.json").test_count).toBe(2);
});

test("plain vitest runs each case as a test, and points at the line of a failure", async () => {
  const project = new Sandbox({
    "tests/a.test.ts": `stateTest("store").parametrize("n", [1, 2]).define(${storing("n", 1)});`,
    "vitest.config.mts": `export { default } from ${JSON.stringify(packagePath("vitest.config.ts"))};`,
  });
  symlinkSync(packagePath("node_modules"), project.path("node_modules"), "junction");
  const args = [
    packagePath("node_modules/vitest/vitest.mjs"),
    "run",
    "--reporter=json",
    "--no-cache",
    "--configLoader=runner",
  ];
  const { stdout } = await project.spawn(process.execPath, args, { EVMFILL_FORK: "Berlin" }).ended;
  expect(JSON.parse(stdout).testResults[0].assertionResults).toMatchObject([
    { fullName: "store store[fork_Berlin-n_1]", status: "passed" },
    {
      fullName: "store store[fork_Berlin-n_2]",
      status: "failed",
      failureMessages: [expect.stringContaining("a.test.ts:4:")],
    },
  ]);
});
