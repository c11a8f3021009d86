import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { NodeFault, PatientRpcClient, RpcClient } from "../consume/index.js";
import { addressOfKey, EMPTY_BYTES, minimalHex, signTransaction, ZERO_ADDRESS } from "../types/index.js";
import { LiveChain, Refusal } from "./live-chain.js";
import { Seed } from "./seed.js";
import { borrowedSeed, findLender } from "./seed-source.js";
import { type LocalNode, startAnvil } from "./testdata/local-node.js";
import { errorAnswer, type Policy, startProxy } from "./testdata/proxy.js";

const KEY = `0x${"5e".repeat(32)}` as const;
const ETHER = 10n ** 18n;

let anvil: LocalNode;
let direct: LiveChain;

beforeAll(async () => {
  anvil = await startAnvil();
  direct = new LiveChain(new RpcClient(new URL(anvil.endpoint), 60), 60);
  await direct.rpc.call("anvil_setBalance", addressOfKey(KEY), minimalHex(20n * ETHER));
});

afterAll(() => {
  direct.rpc.close();
  anvil.stop();
});

async function behind(policy: Policy, Client: typeof RpcClient = PatientRpcClient) {
  const proxy = await startProxy(anvil.endpoint, policy);
  onTestFinished(proxy.stop);
  return { ...proxy, chain: new LiveChain(new Client(new URL(proxy.endpoint), 60), 60) };
}

async function transfer(gasLimit = 21_000n) {
  const nonce = await direct.quantity("eth_getTransactionCount", addressOfKey(KEY), "latest");
  const call = { to: ZERO_ADDRESS, value: 1n, data: EMPTY_BYTES };
  return signTransaction({ ...call, type: 0, chainId: 31337n, nonce, gasPrice: 10n ** 10n, gasLimit }, KEY);
}

const failing =
  (methods: RegExp, code: number, message: string): Policy =>
  (calls, forward) =>
    methods.test(calls[0]?.method ?? "") ? errorAnswer(calls, code, message) : forward();

/** Delivers the first request of a method, and loses its answer. */
function losingAnswerTo(method: string): Policy {
  let isLost = false;
  return async (calls, forward) => {
    const answer = await forward();
    if (isLost || calls[0]?.method !== method) return answer;
    isLost = true;
    return undefined;
  };
}

test.each([
  [-32005, "limit exceeded"],
  [-32000, "Your app has exceeded its compute units per second capacity"],
  [-32000, "txpool is full"],
  [-32000, "insufficient balance for this API key"],
  [-32002, "request timed out"],
  [-32601, "the method does not exist"],
  [-32603, "internal error"],
  [-32000, "something new"],
])("error %i, %s, is no refusal, fork, output or missing receipt", async (code, message) => {
  const { chain } = await behind(failing(/sendRaw|eth_call|Receipt/, code, message), RpcClient);
  const tx = await transfer(20_999n);
  await expect(chain.submit(tx)).rejects.toThrow(NodeFault);
  await expect(chain.detectFork()).rejects.toThrow(NodeFault);
  await expect(chain.outputOf(tx)).rejects.toThrow(NodeFault);
  await expect(chain.receiptIfIncluded(KEY)).rejects.toThrow(NodeFault);
});

test("the node's own verdicts stand", async () => {
  await expect(direct.submit(await transfer(20_999n))).rejects.toThrow(Refusal);
  expect(await direct.detectFork()).toBe("Prague");
  expect(await (await behind(failing(/eth_call/, -32000, "invalid opcode: CLZ"))).chain.detectFork()).toBe("Prague");
  const { chain } = await behind(failing(/eth_call/, 3, "execution reverted: try again"));
  expect(await chain.outputOf(await transfer())).toEqual(EMPTY_BYTES);
});

test("a transaction whose answer is lost counts as sent, and its replay as refused", async () => {
  const { chain } = await behind(losingAnswerTo("eth_sendRawTransaction"));
  const tx = await transfer();
  expect(await chain.receipt(await chain.submit(tx))).toMatchObject({ status: true });
  await expect(chain.submit(tx)).rejects.toThrow(Refusal);
});

test("a loan whose answer is lost is made once, and runs that start together get a loan each", async () => {
  const { chain, endpoint } = await behind(losingAnswerTo("eth_sendTransaction"));
  const lender = await findLender(chain, 31337n, new URL(endpoint));
  await borrowedSeed(chain, 31337n, lender);
  expect(await direct.quantity("eth_getTransactionCount", lender, "pending")).toBe(1n);
  const [first, second] = await Promise.all([chain, chain].map((each) => borrowedSeed(each, 31337n, lender)));
  expect(first?.key).not.toBe(second?.key);
});

test("a recovery of seven nonces takes few calls", async () => {
  const key = `0x${"6f".repeat(32)}` as const;
  await direct.rpc.call("anvil_setBalance", addressOfKey(key), minimalHex(20n * ETHER));
  const seed = new Seed(direct, 31337n, key);
  const payment = { to: addressOfKey(seed.testKey(0n, 63)), value: ETHER, data: EMPTY_BYTES };
  await seed.run(Array(7).fill(payment), 0n, 10n ** 10n);
  const { chain, calls } = await behind((_, forward) => forward());
  expect(await new Seed(chain, 31337n, key).recover()).toBeGreaterThan((6999n * ETHER) / 1000n);
  expect(calls.filter(({ method }) => !method.endsWith("Receipt")).length).toBeLessThan(15);
});

test("once a wait has shown the chain's pace, a block takes few looks", async () => {
  let minedAt = 0;
  const { chain, calls } = await behind(([call]) => ({
    body: { id: call?.id, result: Date.now() < minedAt ? "0x0" : "0x1" },
  }));
  for (const _ of ["first", "second"]) {
    [minedAt, calls.length] = [Date.now() + 400, 0];
    await chain.reachNonce(ZERO_ADDRESS, 1n);
  }
  expect(calls.length).toBeLessThan(11);
});
