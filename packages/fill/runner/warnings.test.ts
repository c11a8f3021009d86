import { expect, it } from "vitest";
import { Sandbox } from "./testdata/sandbox.js";
import { WarningLog } from "./warning-log.js";

const EMPTY = `stateTest("empty").preAllocMutable().parametrize("n", [1, 2, 3]).define(({ pre, n }) => {
  pre.set(0xe0e0 + n, {});
  return { tx: { sender: pre.fundEoa() } };
});`;

it("prints a warning once for a test, counts it, and passes", async () => {
  const sandbox = new Sandbox({ "tests/a.test.ts": EMPTY });
  const { status, stdout, stderr } = await sandbox.run("fill --fork London,Paris,Prague -n 2");
  expect(stderr).toMatch(
    /^WARN tests\/a.test.ts::empty: the pre-state has an empty account.*\n {2}in 6 cases, such as empty\[fork_Paris-n_1\]: 0x0+e0e1\n$/,
  );
  expect(stdout).toMatch(/^1 warning$/m);
  expect(status).toBe(0);
});

it("gives the same text in any order, and however many workers load a file", () => {
  const ofFile = { id: "a.test.ts", cause: "y" };
  const warnings = [ofFile, ...["t[2]", "t[1]"].map((title) => ({ id: "a.test.ts::t", cause: "x", title })), ofFile];
  for (const order of [warnings, warnings.toReversed()]) {
    const log = new WarningLog();
    for (const warning of order) log.add(warning);
    expect(log.texts()).toEqual(["a.test.ts: y", "a.test.ts::t: x\n  in 2 cases, such as t[1]"]);
  }
});
