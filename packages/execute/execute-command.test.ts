import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Sandbox } from "../cli/testdata/sandbox.js";
import { RpcClient } from "../consume/index.js";
import { addressOfKey, EMPTY_BYTES, minimalHex } from "../types/index.js";
import { LiveChain } from "./live-chain.js";
import { Seed } from "./seed.js";
import { type LocalNode, startAnvil } from "./testdata/local-node.js";
import { errorAnswer, startProxy } from "./testdata/proxy.js";

const KEY = `0x${"5e".repeat(32)}` as const;
const ETHER = 10n ** 18n;

const TESTS = `import { TransactionException } from "evmfill";
const storing = (value, expected, more = {}) => ({ pre }) => {
  const to = pre.deployContract({ code: Op.SSTORE(1, value), storage: { 7: 8 }, ...more });
  return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { 1: expected, 7: 8 } } } };
};
stateTest("stores").define(storing(Op.ADD(Op.SLOAD(7), Op.SELFBALANCE), 13, { balance: 5 }));
stateTest("wrong").define(storing(2, 3));
stateTest("timestamp").define(storing(Op.TIMESTAMP, 1000));
stateTest("costly").define(storing(1, 1, { balance: 11n * 10n ** 18n }));
stateTest("placed").preAllocMutable().define(storing(1, 1, { address: 0x1234 }));
stateTest("reverts").define(({ pre }) => {
  const to = pre.deployContract({ code: [Op.MSTORE8(0, 0xab), Op.REVERT(0, 1)] });
  return { tx: { sender: pre.fundEoa(), to, expectedOutput: "0xab" }, post: {} };
});
stateTest("refused").define(({ pre }) => ({
  tx: { sender: pre.fundEoa(), gasLimit: 20_999, error: TransactionException.INTRINSIC_GAS_TOO_LOW }, post: {} }));
blockchainTest("delegates").define(({ pre }) => {
  const sender = pre.fundEoa({ delegation: pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(0), 1)) }) });
  const tx = { sender, to: sender, expectedReceipt: { status: true } };
  return { blocks: [{ txs: [tx, tx] }, { txs: [tx] }], post: { [sender.address]: { nonce: 4, storage: { 0: 3 } } } };
});`;

let anvil: LocalNode;
let endpoint: string;
let chain: LiveChain;
const execute = (flags: string, url = endpoint) =>
  new Sandbox({ "tests/a.test.ts": TESTS }).run(`evmfill execute --rpc-endpoint ${url} ${flags}`.trim());

beforeAll(async () => {
  anvil = await startAnvil();
  endpoint = anvil.endpoint;
  chain = new LiveChain(new RpcClient(new URL(endpoint), 60), 60);
  await chain.rpc.call("anvil_setBalance", addressOfKey(KEY), minimalHex(20n * ETHER));
});

afterAll(() => {
  chain.rpc.close();
  anvil.stop();
});

test("eligible tests run, a wrong one fails, the rest are skipped with reasons, and the funds come back", async () => {
  const seed = new Seed(chain, 31337n, KEY);
  const before = await seed.balance();
  const run = await execute(`--rpc-seed-key ${KEY} --verbose`);
  expect(run.stderr).toMatch(/FAIL \S+wrong\[fork_Prague\]\n.*storage slot 1: expected 3, got 2/);
  expect(run.stdout.replace(/tests\S+::|\[fork_Prague\]/g, "").split("\n")).toEqual([
    "Skipped timestamp: it depends on a forged block environment, fee, chain id or empty state",
    "Skipped costly: it would cost more than --max-spend",
    "Skipped placed: it needs an account at a fixed address",
    "4 passed, 1 failed, 3 skipped",
    "",
  ]);
  expect(run.status).toBe(1);
  expect(before - (await seed.balance())).toBeLessThan(ETHER / 200n);
  expect(run.stdout + run.stderr).not.toContain(KEY.slice(2));
});

test("--recover returns what a run that was cut short left behind", async () => {
  const seed = new Seed(chain, 31337n, KEY);
  const nonce = await seed.nonce();
  const stranded = addressOfKey(seed.testKey(nonce, 2));
  await seed.run([{ to: stranded, value: 3n * ETHER, data: EMPTY_BYTES }], nonce, 10n ** 10n);
  expect((await execute(`--rpc-seed-key ${KEY} --recover`)).stdout).toMatch(/^Returned 2\.999\d* ether/);
  expect(await chain.quantity("eth_getBalance", stranded, "latest")).toBe(0n);
});

test.each([
  ["--rpc-seed-key 0x12", 2, "expected a private key"],
  [`--rpc-seed-key 0x${"77".repeat(32)}`, 1, "has no funds"],
  ["--chain-id 5", 1, "the node's chain id is 31337"],
])("%s is refused", async (flags, status, message) => {
  expect(await execute(flags)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test("a rate limit that stays is no refusal, shows no key, and leaves no funds out", async () => {
  let isLimited = true;
  const proxy = await startProxy(endpoint, (calls, forward) => {
    // The invalid transaction is the one with a gas limit of 20,999.
    const isInvalid = calls[0]?.method === "eth_sendRawTransaction" && String(calls[0].params[0]).includes("82520794");
    if (!isInvalid || !isLimited) return forward();
    isLimited = false;
    return { ...errorAnswer(calls, -32005, "limit of ApiKey0123456789"), headers: { "retry-after": "3600" } };
  });
  onTestFinished(proxy.stop);
  const seed = new Seed(chain, 31337n, KEY);
  const before = await seed.balance();
  const run = await execute(`--rpc-seed-key ${KEY} -k refused`, `${proxy.endpoint}/ApiKey0123456789`);
  expect(run).toMatchObject({ status: 1, lastLine: "0 passed, 1 failed, 0 skipped" });
  expect(run.stderr).toMatch(/the run was stopped.*error -32005: limit of \[hidden\]/);
  expect(run.stdout + run.stderr).not.toContain("ApiKey");
  expect(before - (await seed.balance())).toBeLessThan(ETHER / 2000n);
});

test("a chain that is not known as a test chain needs a flag", async () => {
  await chain.rpc.call("anvil_setChainId", 8453);
  expect(await execute(`--rpc-seed-key ${KEY} --chain-id 8453 --allow-chain 10`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--allow-chain 8453"),
  });
  expect((await execute(`--rpc-seed-key ${KEY} --allow-chain 8453 -k stores`)).status).toBe(0);
});

test("mainnet's chain id needs its flag, and a key", async () => {
  await chain.rpc.call("anvil_setChainId", 1);
  const { number } = await chain.head();
  expect(await execute(`--rpc-seed-key ${KEY}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--allow-mainnet"),
  });
  expect(await execute("--allow-mainnet")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--rpc-seed-key"),
  });
  expect((await chain.head()).number).toBe(number);
  expect((await execute(`--rpc-seed-key ${KEY} --allow-mainnet -k stores`)).lastLine).toBe(
    "1 passed, 0 failed, 0 skipped",
  );
});
