import { readFileSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { Sandbox } from "../../cli/testdata/sandbox.js";
import { packagePath } from "../../support/index.js";
import { WarningLog } from "./warning-log.js";

const EMPTY = `stateTest("empty").preAllocMutable().parametrize("n", [1, 2, 3]).define(({ pre, n }) => {
  pre.set(0xe0e0 + n, {});
  return { tx: { sender: pre.fundEoa(), expectedReceipt: { status: 1 } } };
});`;

it("prints a warning once for a test, counts it, and passes", async () => {
  const sandbox = new Sandbox({ "tests/a.test.ts": EMPTY });
  const { status, stdout, stderr } = await sandbox.run("fill --fork London,Paris,Prague -n 2");
  expect(stderr.match(/^WARN.*\n.*/gm)).toEqual([
    expect.stringMatching(/a.test.ts::empty: .*EIP-7523.*\n {2}in 6 cases, such as empty\[fork_Paris-n_1\]: 0x0+e0e1$/),
  ]);
  expect(stdout).toMatch(/^1 warning$/m);
  expect(status).toBe(0);
});

it("prints one warning for all static fillers", async () => {
  const filler = readFileSync(packagePath("packages/fill/static/testdata/taggedFiller.json"), "utf8");
  const empty = `"0x${"e0".repeat(20)}": { "balance": "0", "code": "", "nonce": "0", "storage": {} },`;
  const text = filler.replace(/"pre"\s*:\s*{/, `$&${empty}`);
  const sandbox = new Sandbox({ "tests/a/taggedFiller.json": text, "tests/b/taggedFiller.json": text });
  const { stderr } = await sandbox.run("fill --fork Prague -n 1");
  expect(stderr.match(/^WARN.*\n.*/gm)).toEqual([
    expect.stringMatching(/^WARN static fillers: .*\n {2}in 2 cases, such as tests\/a\/taggedFiller.json::tagged/),
  ]);
});

it("prints it under plain vitest too", async () => {
  const sandbox = new Sandbox({
    "tests/a.test.ts": EMPTY,
    "vitest.config.mts": `export { default } from ${JSON.stringify(packagePath("vitest.config.ts"))};`,
  });
  symlinkSync(packagePath("node_modules"), sandbox.path("node_modules"), "junction");
  const vitest = packagePath("node_modules/vitest/vitest.mjs");
  const args = [vitest, "run", "--reporter=default", "--no-cache", "--configLoader=runner"];
  const { stderr } = await sandbox.spawn(process.execPath, args, { EVMFILL_FORK: "Prague" }).ended;
  expect(stderr.match(/^WARN.*\n.*/gm)).toEqual([expect.stringMatching(/a.test.ts::empty: .*\n {2}in 3 cases/)]);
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
