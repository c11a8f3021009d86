import { existsSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Sandbox, storing } from "../cli/testdata/sandbox.js";
import type { StateFixture } from "../fixtures/index.js";

const TESTS = `import { TransactionException } from "evmfill";
stateTest("stores").define(${storing("Op.ADD(1, 2)", 3)});
blockchainTest("chain").define(({ pre }) => {
  const [sender, signer] = [pre.fundEoa(), pre.fundEoa(0)];
  const authorizationList = [{ signer, address: pre.deployContract({ code: Op.SSTORE(1, Op.TIMESTAMP) }) }];
  return {
    blocks: [
      { txs: [{ sender, to: signer, authorizationList }], slotNumber: 9, parentBeaconBlockRoot: "0x${"07".repeat(32)}" },
      { txs: [{ sender, gasLimit: 1, error: TransactionException.INTRINSIC_GAS_TOO_LOW }] },
      { txs: [{ sender, nonce: 7, error: TransactionException.NONCE_MISMATCH_TOO_HIGH }], executeInvalidTransaction: true },
      { rlpModifier: { stateRoot: 1 }, exception: "BlockException.INVALID_STATE_ROOT" },
      { withdrawals: [{ address: sender, amount: 5 }] },
    ],
    post: { [signer.address]: { storage: { 1: 12 } } },
  };
});`;

const STORES = "made/state_tests/for_prague/a/stores.json";
const project = new Sandbox({ "tests/a.test.ts": TESTS });
const textOf = (name: string) => readFileSync(project.path(name), "utf8");

beforeAll(async () => {
  const { status, stderr } = await project.run("fill --fork Prague,Amsterdam -n 1 --output made");
  expect(status, stderr).toBe(0);
});

/** Imports the state fixture after a change, under the given id. */
function importChanged(name: string, change: (fixture: StateFixture) => void, id = name) {
  const [fixture] = Object.values(project.json(STORES));
  change(fixture);
  project.write(`${name}.json`, JSON.stringify({ [id]: fixture }));
  return project.run(`evmfill import ${name}.json --output ${name}`);
}

test("state and blockchain fixtures become tests with the same results, which fill on a later fork", async () => {
  const imported = await project.run("evmfill import made --output imported");
  expect(imported).toMatchObject({ status: 0, lastLine: "6 the same, 0 differ, 0 not imported" });
  const text = textOf("imported/state_tests/for_prague/a/stores.test.ts");
  expect(text).toContain("Op.ADD");
  expect(text).toMatch(/\[contract\]: \{ storage: \{ 0: 3 \} \}/);
  const later = await project.run("fill imported/state_tests/for_prague --fork Osaka,Amsterdam -n 1 --output later");
  expect(later.lastLine).toBe("2 passed, 0 failed, 0 skipped");
});

test("a rejection that a user's EIP defines is imported", async () => {
  const own = new Sandbox({
    "evmfill.config.ts": `import { defineEip, defineFork } from "evmfill";
      const checks = [{ exception: "TransactionException.UNLUCKY", rejectsTransaction: (tx) => tx.value === 13n }];
      defineFork("Wary", { parent: "Osaka", eips: [defineEip(9001, { checks })] });`,
    "tests/a.test.ts": `stateTest("unlucky").define(({ pre }) => ({
      tx: { sender: pre.fundEoa(), value: 13, error: "TransactionException.UNLUCKY" },
    }));`,
  });
  await own.run("fill --fork Wary -n 1");
  const { lastLine } = await own.run("evmfill import fixtures-out --output imported");
  expect(lastLine).toBe("2 the same, 0 differ, 0 not imported");
});

test("no file is overwritten, and then none is written", async () => {
  project.write("taken/state_tests/for_prague/a/stores.test.ts", "// mine");
  expect(await project.run("evmfill import made --output taken")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("stores.test.ts exists, so nothing was written"),
  });
  expect(textOf("taken/state_tests/for_prague/a/stores.test.ts")).toContain("// mine");
  expect(existsSync(project.path("taken/blockchain_tests"))).toBe(false);
});

test("expectations are the source's, and a difference is reported", async () => {
  const run = await importChanged("wrong", ({ post, transaction }) => {
    post.Prague[0].state[transaction.to].storage["0x00"] = "0x04";
  });
  expect(run).toMatchObject({ status: 1, lastLine: "0 the same, 1 differ, 0 not imported" });
  expect(run.stdout).toMatch(/differs: .*storage slot 0: expected 4, got 3/);
});

test("a source that gives only a root is held to it", async () => {
  const run = await importChanged("root", ({ post }) => {
    Object.assign(post.Prague[0], { state: undefined, hash: `0x${"11".repeat(32)}` });
  });
  expect(run.stdout).toMatch(/differs: .*expectedStateRoot: expected 0x1111/);
});

test("names and text stay text", async () => {
  const text = `"); throw 1; // */ \`\${process.exit(9)}\` \u2028\n\\`;
  const run = await importChanged("text", ({ _info }) => Object.assign(_info, { description: text }), `../${text}`);
  expect(run).toMatchObject({ status: 0, lastLine: "1 the same, 0 differ, 0 not imported" });
  await project.run("fill text --fork Prague -n 1 --output text-out");
  const [filled] = Object.values(project.contents("text-out/state_tests")).map((json) => JSON.parse(json));
  expect(Object.values(filled)).toMatchObject([{ _info: { description: expect.stringContaining(text) } }]);
});

test("a case that cannot be read is named, with the field", async () => {
  const run = await importChanged("broken", ({ env }) => Object.assign(env, { currentNumber: "soon" }));
  expect(run).toMatchObject({ status: 1, lastLine: "0 the same, 0 differ, 1 not imported" });
  expect(run.stdout).toMatch(/not imported: broken\.json: broken: env\.currentNumber/);
});

test.each(["", "made --tx 0x12", `--tx 0x${"12".repeat(32)}`, "made --fork Prage"])(
  "%j is wrong usage",
  async (words) => {
    expect((await project.run(`evmfill import --output none ${words}`.trim())).status).toBe(2);
  },
);
