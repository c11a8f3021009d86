import { beforeAll, expect, test } from "vitest";
import { type Running, Sandbox } from "../../cli/testdata/sandbox.js";
import { packagePath } from "../../support/index.js";

// Each line that a failure should point at ends with a comment that names its test.
const SOURCE = `stateTest("key").withAllTxTypes().define(({ pre, txType }) => {
  const tx = { type: txType, sender: pre.fundEoa(),
    gaslimit: 5 }; // key
  return { tx };
});
stateTest("slot")
  .parametrize("n", [1, 2, 3, 4, 5, 6])
  .define(({ pre, n }) => {
    const [sender, to] = [pre.fundEoa(), pre.deployContract({ code: [Op.SSTORE(0, 1), Op.SSTORE(17, n)] })];
    return {
      tx: { sender, to },
      post: {
        [sender.address]: { nonce: 1 },
        [to]: { storage: {
          0: 1,
          0x11: 99 } }, // slot
      },
    } as const;
  });
blockchainTest("receipt").define(({ pre }) => ({ blocks: [{},
  { txs: [{ sender: pre.fundEoa(), expectedReceipt: {
    gasUsed: 5 } }] }] })); // receipt
blockchainTest("header").define(() => ({ blocks: [
  { headerVerify: { gasUsed: 1 } }] })); // header
stateTest("valid").define(({ pre }) => ({ tx: { sender: pre.fundEoa(),
  error: "TransactionException.NONCE_IS_MAX" } })); // valid
const made = (pre) => ({ tx: { sender: pre.fundEoa() }, post: { [pre.nonexistentAccount()]: {} } });
stateTest("helper").define(({ pre }) => made(pre)); // helper
stateTest("odd \\u0007'\\n::$HOME[").parametrize("n", ["a b", "]"]).define(({ n }) => { throw new Error(n); });`;

const project = new Sandbox({ "tests/a.test.ts": SOURCE });
let run: Running;
beforeAll(async () => {
  run = await project.run("fill --fork Prague -n 2");
});
const reportOn = (name: string) => run.stderr.split(/^FAIL /m).filter((text) => text.includes(`::${name}[`));

test.each(["key", "slot", "receipt", "header", "valid", "helper"])("%s is reported once, at its line", (name) => {
  const line = 2 + SOURCE.split("\n").findIndex((text) => text.endsWith(`// ${name}`));
  expect(reportOn(name)).toEqual([expect.stringContaining(`at tests/a.test.ts:${line}\n`)]);
});

test("a cause is printed with the count of its cases", () => {
  expect(run.stderr.split("gaslimit")).toHaveLength(2);
  expect(reportOn("key")[0]).toContain("5 cases fail for this cause");
  expect(reportOn("slot")[0]).toContain("6 cases fail for this cause");
});

test.skipIf(process.platform === "win32")(
  "the printed command runs its case alone, whatever the id holds",
  async () => {
    const command = /Run it again: npx fill (.*odd.*a b.*)/.exec(run.stderr)?.[1];
    const again = await project.spawn("bash", [
      "-c",
      `"$0" "$1" ${command}`,
      process.execPath,
      packagePath("bin/fill.js"),
    ]).ended;
    expect(again.stderr).toMatch(/^ {2}a b$/m);
    expect(again.lastLine).toBe("0 passed, 3 failed, 0 skipped");
  },
);
