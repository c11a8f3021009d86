import { createFeeMarket1559Tx } from "@ethereumjs/tx";
import { describe, expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { bytesToHex, hexToBytes } from "../../types/index.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import {
  type BlockSpec,
  blockchainTest,
  Op,
  type Pre,
  Storage,
  signedTransaction,
  stateTest,
  TransactionException,
} from "../index.js";
import type { TestCase } from "../test-case.js";
import { PreState } from "./pre.js";
import type { ResolvedChainSpec } from "./resolved.js";

const ADDRESS = `0x${"ab".repeat(20)}`;

async function transactionsOf(fork: string, blocks: (pre: Pre) => BlockSpec[]) {
  const test = blockchainTest("t").define(({ pre }) => ({ blocks: blocks(pre) }));
  const spec = (await (test.cases(getFork(fork))[0] as TestCase).resolve()) as ResolvedChainSpec;
  return spec.blocks.flatMap((block) => block.txs.map((tx) => tx.signed));
}

it.each([
  [{ tx: {}, pots: {} }, 'the spec: unknown key "pots". Did you mean "post"?'],
  [{}, "tx: missing; expected an object"],
  [undefined, "it must return its spec"],
  [{ tx: { gaslimit: 1 } }, 'tx: unknown key "gaslimit". Did you mean "gasLimit"?'],
  [
    { tx: { value: 1e18 } },
    "tx.value: 1000000000000000000 is too large to be exact as a number; write a bigint, such as 10n ** 18n",
  ],
  [{ tx: { value: -1 } }, "tx.value: expected a non-negative integer"],
  [{ tx: { to: "0x1234" } }, "tx.to: expected 20 bytes of hex"],
  [{ tx: { sender: ADDRESS } }, "tx.sender: expected an EOA"],
  [{ tx: { type: 5 } }, "tx.type: expected a transaction type"],
  [
    { tx: { gasPrice: 1, maxFeePerGas: 1 } },
    "tx.gasPrice: a transaction of type 2, which maxFeePerGas implies, has no such field",
  ],
  [{ tx: { type: 0, accessList: [] } }, "tx.accessList: a transaction of type 0 has no such field"],
  [{ tx: { type: 2, protected: false } }, "tx.protected"],
  [{ tx: { error: "NONCE_IS_MAX" } }, "tx.error: unknown exception"],
  [{ tx: { error: [] } }, "tx.error: the list is empty"],
  [{ tx: { error: TransactionException.NONCE_IS_MAX, expectedReceipt: { status: 0 } } }, "has no receipt"],
  [{ tx: { expectedReceipt: { gas: 1 } } }, 'tx.expectedReceipt: unknown key "gas"'],
  [{ tx: { authorizationList: [{ address: 1 }] } }, "tx.authorizationList[0]: give a signer"],
  [{ tx: { rlpModifier: { nonce: "0x00" } } }, "write a blockchainTest or a transactionTest"],
  [{ tx: { stateGasReservoir: 1 } }, "Prague has no state gas"],
  [{ tx: {}, env: { baseFee: 1 } }, 'env: unknown key "baseFee"'],
  [{ tx: {}, env: { withdrawals: [{ address: 1 }] } }, "env.withdrawals[0].amount: missing"],
  [{ tx: {}, post: { "[object Object]": {} } }, "post: key: expected 20 bytes of hex"],
  [{ tx: {}, post: { [ADDRESS]: undefined } }, `post[${ADDRESS}]: missing`],
  [{ tx: {}, post: { [ADDRESS]: {}, [ADDRESS.replace("ab", "AB")]: {} } }, "is listed twice"],
  [{ tx: {}, post: { [ADDRESS]: { storge: {} } } }, 'Did you mean "storage"?'],
  [{ tx: {}, post: { [ADDRESS]: { storage: { 1: 1, "0x01": 2 } } } }, "slot 1 is listed twice"],
  [{ tx: {}, post: { [ADDRESS]: { storage: { 1: undefined } } } }, "storage[1]: missing"],
  [{ tx: {}, post: { [ADDRESS]: { storage: { [2 ** 64]: 1 } } } }, "too large to be exact"],
  [{ tx: {}, post: { [ADDRESS]: { storage: { 1: 2n ** 256n } } } }, "at most 256 bits"],
  [{ tx: {}, blockchainTestRlpModifier: { stateroot: 1 } }, 'Did you mean "stateRoot"?'],
])("names the field and the cause of a bad spec: %#", async (spec, message) => {
  expect(await failureOf(stateTest("t").define(() => spec as never))).toContain(message);
});

describe("a transaction's defaults", () => {
  it.each([
    ["Prague", [20_000_000n, 50_000_000n, 50_000_000n]],
    ["Osaka", [20_000_000n, 2n ** 24n, 2n ** 24n]],
    ["Amsterdam", [20_000_000n, 50_000_000n, 50_000_000n]],
  ])("share the block's gas on %s", async (fork, limits) => {
    const txs = await transactionsOf(fork, () => [{ txs: [{ gasLimit: 20e6 }, {}, {}] }]);
    expect(txs.map((tx) => tx.gasLimit)).toEqual(limits);
  });

  it("infer the type", async () => {
    const specs = [{}, { accessList: [] }, { maxFeePerGas: 7 }, { maxFeePerBlobGas: 1 }, { authorizationList: [] }];
    expect((await transactionsOf("Prague", () => [{ txs: specs }])).map((tx) => tx.type)).toEqual([0, 1, 2, 3, 4]);
  });

  it("use EIP-155 only where the fork has it", async () => {
    const chainIds = async (fork: string) =>
      (await transactionsOf(fork, () => [{ txs: [{}, { protected: false }] }])).map((tx) => tx.chainId);
    expect(await chainIds("Homestead")).toEqual([undefined, undefined]);
    expect(await chainIds("Byzantium")).toEqual([1n, undefined]);
  });

  it("follow nonces past explicit ones, and past invalid blocks", async () => {
    const error = TransactionException.NONCE_MISMATCH_TOO_HIGH;
    const txs = await transactionsOf("Prague", (pre) => {
      const sender = pre.fundEoa();
      return [
        { txs: [{ sender, nonce: 0 }] },
        { txs: [{ sender }, { sender, nonce: 9, error }] },
        { txs: [{ sender }] },
      ];
    });
    expect(txs.map((tx) => tx.nonce)).toEqual([0n, 1n, 9n, 1n]);
  });
});

it("takes a transaction that another library signed, byte for byte", async () => {
  const key = hexToBytes(`0x${"46".repeat(32)}`);
  const signed = createFeeMarket1559Tx({ to: ADDRESS, gasLimit: 21_000, maxFeePerGas: 7, value: 5 }).sign(key);
  const test = stateTest("t").define(({ pre }) => {
    pre.fundAddress(signed.getSenderAddress().toString(), 1e6);
    return { tx: signedTransaction(signed), post: { [ADDRESS]: { balance: 5 } } };
  });
  expect((await fillOne(test)).state_test.post.Prague?.[0]?.txbytes).toBe(bytesToHex(signed.serialize()));
  expect(() => signedTransaction("0x02c0")).toThrow("signedTransaction: ");
});

describe("pre", () => {
  const fresh = (isMutable = false) => new PreState(getFork("Prague"), isMutable);

  it("gives equal accounts different addresses, and the same ones in every run", () => {
    const addresses = (pre: Pre) => [pre.fundEoa().address, pre.fundEoa().address, pre.nonexistentAccount()];
    expect(new Set(addresses(fresh())).size).toBe(3);
    expect(addresses(fresh())).toEqual(addresses(fresh()));
  });

  it("never gives one address to accounts that differ", () => {
    expect(fresh().fundEoa({ delegation: "Self" }).address).not.toBe(fresh(true).fundEoa({ nonce: 1 }).address);
  });

  it("makes the accounts that EEST makes", () => {
    const pre = fresh();
    expect(pre.get(pre.fundEoa(0))).toBeUndefined();
    expect(pre.get(pre.fundEoa({ storage: { 1: -1 } }))).toMatchObject({
      nonce: 2n,
      storage: new Map([[1n, 2n ** 256n - 1n]]),
    });
    const delegated = pre.fundEoa({ delegation: "Self" });
    expect(bytesToHex(pre.get(delegated)?.code as Uint8Array)).toBe(`0xef0100${delegated.address.slice(2)}`);
    expect(pre.get(pre.deterministicDeployContract({ deployCode: Op.STOP }))?.nonce).toBe(1n);
  });

  it.each<(pre: Pre) => unknown>([
    (pre) => pre.deployContract({ code: Op.STOP, address: 0x100 }),
    (pre) => pre.deployContract({ code: Op.STOP, nonce: 0 }),
    (pre) => pre.fundEoa({ nonce: 5 }),
    (pre) => pre.fundEoa({ code: Op.STOP }),
    (pre) => pre.set(0x100, {}),
  ])("forges a state only with the marker: %#", (forge) => {
    expect(() => forge(fresh())).toThrow("preAllocMutable()");
    expect(() => forge(fresh(true))).not.toThrow();
  });

  it("refuses code that is too large, and a taken address", () => {
    const pre = fresh();
    expect(() => pre.deployContract({ code: new Uint8Array(24_577) })).toThrow("Prague allows 24576");
    expect(() => pre.fundAddress(pre.fundEoa(), 1)).toThrow("already");
  });
});

it("hands out storage slots that are free", () => {
  const storage = new Storage({ 1: 5 });
  expect([storage.storeNext(0), storage.peekSlot(), storage.storeNext(true)]).toEqual([0, 2, 2]);
  expect(storage.setNextSlot(10).storeNext(0)).toBe(10);
  expect([...storage.canary().slots]).toEqual([
    [0n, 0xba5en],
    [10n, 0xba5en],
  ]);
});
