import { describe, expect, it } from "vitest";
import { fixtureHash, type InvalidBlockJson } from "../../fixtures/index.js";
import { allForks, transitionForks } from "../../forks/index.js";
import { allocFromJson, stateRoot } from "../../types/index.js";
import { builtinTool, type TransitionTool } from "../../vm/index.js";
import { ALL_FORMATS, failureOf, fillAll, fillOne } from "../authoring/testdata/harness.js";
import * as scenarios from "../authoring/testdata/scenarios.js";
import {
  BlockException,
  type BlockSpec,
  blockchainTest,
  EngineAPIError,
  Op,
  type StateTestSpec,
  stateTest,
  type TestContext,
  TransactionException,
  type TransactionSpec,
  type TransactionTestSpec,
  transactionTest,
} from "../index.js";

const state = (body: (context: TestContext) => StateTestSpec) => stateTest("t").define(body);
const oneBlock = (block: BlockSpec) =>
  blockchainTest("t").define(({ pre }) => ({ blocks: [{ txs: [{ sender: pre.fundEoa() }], ...block }] }));
const SMALL = { gasBenchmarkValues: [0.1] };

it.each(Object.entries(scenarios))("fills the scenario %s wherever it is valid", async (_, test) => {
  const forks = [...allForks(), ...transitionForks()].filter((fork) => !fork.isIgnored() && !/BPO/.test(`${fork}`));
  const valid = forks.filter((fork) => test.cases(fork).length > 0);
  expect(valid).not.toEqual([]);
  for (const fork of valid) await fillAll(test, fork.name(), SMALL);
});

describe("a wrong expectation", () => {
  const withLog = (change: (to: `0x${string}`) => Partial<StateTestSpec>, expectedReceipt = {}) =>
    state(({ pre }) => {
      const to = pre.deployContract({ code: [Op.SSTORE(1, 2), Op.LOG1(0, 1, 7)] });
      return { tx: { sender: pre.fundEoa(), to, expectedReceipt }, ...change(to) };
    });
  const withOutput = (expectedOutput: TransactionSpec["expectedOutput"]) =>
    state(({ pre }) => ({
      tx: { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.REVERT(0, 2) }), expectedOutput },
    }));
  const formats = ALL_FORMATS.filter((format) => format !== "transaction_test" && format !== "blockchain_test_sync");

  it.each([
    [withLog((to) => ({ post: { [to]: { storage: { 1: 3 } } } })), "storage slot 1: expected 3, got 2"],
    [withLog((to) => ({ post: { [to]: { storage: {} } } })), "storage slot 1 (not listed): expected 0, got 2"],
    [withLog((to) => ({ post: { [to]: { storage: { 1: 2, 2: 1 } } } })), "storage slot 2: expected 1, got 0"],
    [withLog((to) => ({ post: { [to]: { nonce: 0 } } })), "nonce: expected 0, got 1"],
    [withLog((to) => ({ post: { [to]: { balance: 1 } } })), "balance: expected 1, got 0"],
    [withLog((to) => ({ post: { [to]: { code: "0x" } } })), "code: expected 0x, got 0x6002"],
    [withLog((to) => ({ post: { [to]: null } })), "expected no account"],
    [withLog(() => ({ post: new Map([[0xdead, {}]]) })), "expected an account, got none"],
    [withLog(() => ({}), { status: 0 }), "receipt status: expected false, got true"],
    [withLog(() => ({}), { gasUsed: 1 }), "receipt gasUsed: expected 1,"],
    [withLog(() => ({}), { cumulativeGasUsed: 1 }), "receipt cumulativeGasUsed: expected 1,"],
    [withLog(() => ({}), { logs: [] }), "number of logs: expected 0, got 1"],
    [withLog(() => ({}), { logs: [{ address: 1 }] }), "logs[0].address"],
    [withLog(() => ({}), { logs: [{ topics: [8] }] }), "logs[0].topics"],
    [withLog(() => ({}), { logs: [{ data: "0x01" }] }), "logs[0].data: expected 0x01, got 0x00"],
    [withLog(() => ({ blockchainTestHeaderVerify: { gasUsed: 0 } })), "header gasUsed: expected 0,"],
    [withLog(() => ({ blockchainTestHeaderVerify: { requestsHash: null } })), "header requestsHash: expected none"],
    [withLog(() => ({ blockException: BlockException.INVALID_GAS_USED })), "but it is valid"],
    [withLog(() => ({ expectedBlockAccessList: { modify: () => [] } })), "Prague has none"],
    [withOutput("0x01"), "output: expected 0x01, got 0x0000"],
    [withOutput((output) => `${output.length} bytes`), "output: 2 bytes"],
    [state(() => ({ tx: {} })), "expected it to be valid, but it is rejected with TransactionException.INSUFFICIENT"],
    [
      state(() => ({ tx: { error: TransactionException.NONCE_IS_MAX } })),
      "expected TransactionException.NONCE_IS_MAX, but",
    ],
  ])("fails in each format alone: %#", async (test, message) => {
    for (const format of formats) expect(await failureOf(test, "Prague", { formats: [format] })).toContain(message);
  });

  it("passes once it is right", async () => {
    await fillOne(withOutput("0x0000"));
    const expectedReceipt = { status: true, gasUsed: 43_876, logs: [{ topics: [7], data: "0x00" }] };
    await fillOne(withLog((to) => ({ post: { [to]: { storage: { 1: "any" } } } }), expectedReceipt));
  });

  it("fails when only the chain's environment breaks it", async () => {
    const test = state(({ pre }) => {
      const to = pre.deployContract({
        code: Op.SSTORE(0, Op.EXTCODESIZE("0x000f3df6d732807ef1319fb7b8bb8522d0beac02")),
      });
      return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: {} } } };
    });
    await fillOne(test, "Prague", { formats: ["state_test"] });
    expect(await failureOf(test)).toMatch(/^as a blockchain test: .*expected 0, got 97/);
  });
});

describe("a block", () => {
  it.each([
    [
      { rlpModifier: { stateRoot: 1 }, exception: BlockException.INVALID_GAS_USED },
      "rejected with BlockException.INVALID_STATE_ROOT",
    ],
    [{ rlpModifier: { extraData: "0x01" }, exception: BlockException.EXTRA_DATA_TOO_BIG }, "but it is valid"],
    [{ rlpModifier: { gasUsed: 0 } }, "expected it to be valid"],
    [{ timestamp: 0 }, "INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT"],
    [{ number: 2 }, "INVALID_BLOCK_NUMBER"],
    [{ baseFeePerGas: 8 }, "INVALID_BASEFEE_PER_GAS"],
    [{ ommers: [{ number: 1 }] }, "IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS"],
    [{ requests: ["0x0101"] }, "requests: expected [0x0101], got []"],
    [{ engineApiErrorCode: EngineAPIError.InvalidParams }, "only a block with an exception"],
    [{ txs: [{ error: TransactionException.NONCE_IS_MAX }, {}] }, "must be the last"],
    [{ rlpModifier: { parentHash: 1 }, exception: BlockException.UNKNOWN_PARENT }, "blockchainTestOnly()"],
  ] satisfies [BlockSpec, string][])("must be what the test claims: %#", async (block, message) => {
    expect(await failureOf(oneBlock(block))).toContain(message);
  });

  it("with withdrawals is invalid before Shanghai", async () => {
    expect(await failureOf(oneBlock({ withdrawals: [{ address: 1, amount: 1 }] }), "Paris")).toContain("rejected");
  });

  it("names the faults that a payload shows differently", async () => {
    const payloads = async (test: typeof scenarios.requests, fork: string) =>
      (await fillOne(test, fork)).blockchain_test_engine.engineNewPayloads.map((each) => [
        each.validationError,
        each.errorCode,
      ]);
    expect((await payloads(scenarios.withdrawals, "Prague"))[0]).toEqual([
      "BlockException.INVALID_WITHDRAWALS_ROOT|BlockException.INVALID_BLOCK_HASH",
      undefined,
    ]);
    const codes = async (test: typeof scenarios.requests, fork: string) =>
      (await payloads(test, fork)).map(([, code]) => code);
    expect(await codes(scenarios.requests, "Prague")).toEqual([undefined, "-32602", undefined]);
    expect(await codes(scenarios.headerShape, "ShanghaiToCancunAtTime15k")).toEqual([
      "-32602",
      "-32602",
      undefined,
      undefined,
    ]);
  });
});

describe("a rejected transaction", () => {
  it.each(["Frontier", "Byzantium", "Prague", "Amsterdam"])(
    "changes nothing on %s, and stays in its block",
    async (fork) => {
      for (const { state_test, blockchain_test } of await fillAll(scenarios.rejectedTransactions, fork)) {
        const post = state_test.post[fork]?.[0];
        expect(post?.hash).toBe(stateRoot(allocFromJson(state_test.pre, "pre")));
        const block = blockchain_test.blocks[0] as InvalidBlockJson;
        expect(block.expectException).toBe(post?.expectException);
        expect(block.rlp).toContain(post?.txbytes?.slice(2));
        expect(blockchain_test.lastblockhash).toBe(blockchain_test.genesisBlockHeader.hash);
      }
    },
  );

  it("has no key in its fixture when its signature was replaced", async () => {
    const keys = (await fillAll(scenarios.rejectedTransactions)).map(
      (each) => "secretKey" in each.state_test.transaction,
    );
    expect(keys).toEqual([true, true, false, true]);
  });
});

describe("fixtures", () => {
  const transfer = state(({ pre }) => ({
    env: { baseFeePerGas: 9 },
    tx: { sender: pre.fundEoa(), data: "0x0001", value: 0x3e8 },
  }));

  it("hold exactly the fork's fields, whatever the tool returns", async () => {
    const tool: TransitionTool = {
      version: "generous",
      transition: (input) => ({ ...builtinTool.transition(input), requests: [], blockAccessList: [], blobGasUsed: 5n }),
    };
    for (const fork of ["Frontier", "Paris"]) {
      const [ours, theirs] = [await fillOne(transfer, fork), await fillOne(transfer, fork, { tool })];
      expect(Object.values(theirs).map((each) => fixtureHash(each))).toEqual(
        Object.values(ours).map((each) => fixtureHash(each)),
      );
    }
    expect(JSON.stringify(await fillOne(transfer, "Frontier"))).not.toMatch(/baseFee/i);
  });

  it("pad numbers and leave bytes alone", async () => {
    expect((await fillOne(transfer)).state_test.transaction).toMatchObject({
      nonce: "0x00",
      value: ["0x03e8"],
      data: ["0x0001"],
    });
  });

  it("name the fork that is active at a state test's block", async () => {
    const test = stateTest("t")
      .validAtTransitionTo("Prague")
      .parametrize("timestamp", [14_999, 15_000])
      .define(({ pre, timestamp }) => ({ env: { timestamp }, tx: { sender: pre.fundEoa() } }));
    const filled = await fillAll(test, "CancunToPragueAtTime15k");
    expect(filled.map((each) => Object.keys(each.state_test.post))).toEqual([["Cancun"], ["Prague"]]);
  });

  it("honour the chain id and the block gas limit", async () => {
    const test = state(({ pre, chainId }) => {
      expect(chainId).toBe(7n);
      const to = pre.deployContract({ code: [Op.SSTORE(0, Op.CHAINID), Op.SSTORE(1, Op.GASLIMIT)] });
      return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { 0: 7, 1: 1e6 } } } };
    });
    expect((await fillOne(test, "Prague", { chainId: 7n, blockGasLimit: 10n ** 6n })).state_test.config?.chainid).toBe(
      "0x07",
    );
  });

  it("come from one execution for each environment", async () => {
    const modes: string[] = [];
    await fillOne(transfer, "Prague", { tracer: ({ mode }) => void modes.push(mode) });
    expect(modes).toEqual(["state", "block"]);
  });

  it.each([{ number: 0 }, { number: 1025, timestamp: 2000 }, { timestamp: 0 }, { difficulty: 5 }])(
    "are not derived from an environment that no chain has: %o",
    async (env) => {
      const test = state(({ pre }) => ({ env, tx: { sender: pre.fundEoa() } }));
      expect(await failureOf(test, "Berlin")).toContain("stateTestOnly()");
      await fillOne(test, "Berlin", { formats: ["state_test"] });
    },
  );
});

describe("a transaction test", () => {
  const test = (spec: TransactionTestSpec) => transactionTest("t").define(() => spec);

  it("reproduces the example of EIP-155", async () => {
    const secretKey = `0x${"46".repeat(32)}` as const;
    const to = `0x${"35".repeat(20)}` as const;
    const tx = { secretKey, nonce: 9, gasPrice: 20e9, gasLimit: 21_000, to, value: 10n ** 18n };
    const { txbytes, result } = (await fillOne(test({ tx }))).transaction_test;
    expect(txbytes).toBe(
      "0xf86c098504a817c800825208943535353535353535353535353535353535353535880de0b6b3a76400008025a028ef61340bd939bc2195fe537567866003e1a15d3c71ff63e1590620aa636276a067cbe9d8997f761aecb703304b3800ccf555c9f3dc64214b297fb1966a3b6d83",
    );
    expect(result.Prague).toMatchObject({
      intrinsicGas: "0x5208",
      sender: "0x9d8a62f656a8d1615c1294fd71e9cfb3e4855a4f",
    });
  });

  it.each([
    [{ value: 2n ** 256n }, "VALUE_OVERFLOW"],
    [{ nonce: 2n ** 64n }, "NONCE_OVERFLOW"],
    [{ chainId: 2 }, "INVALID_CHAINID"],
    [{ maxFeePerGas: 1, maxPriorityFeePerGas: 2 }, "PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS"],
    [{ type: 3, blobVersionedHashes: [] }, "TYPE_3_TX_ZERO_BLOBS"],
    [{ type: 4, authorizationList: [] }, "TYPE_4_EMPTY_AUTHORIZATION_LIST"],
    [{ authorizationList: [{ address: 1, v: 256, r: 1, s: 1 }] }, "TYPE_4_INVALID_AUTHORITY_SIGNATURE"],
    [{ rlpModifier: { to: "0x1234" } }, "ADDRESS_TOO_SHORT"],
    [{ rlpModifier: { value: "0x00" } }, "RLP_LEADING_ZEROS_VALUE"],
    [{ rlpModifier: { data: [] } }, "RLP_INVALID_DATA"],
    [{ rlpModifier: { s: null } }, "RLP_TOO_FEW_ELEMENTS"],
    [{ type: 2, rlpModifier: { extra: [0] } }, "RLP_TOO_MANY_ELEMENTS"],
    ["0x05c0", "TYPE_NOT_SUPPORTED"],
    [{ serialize: () => Uint8Array.of(0xc1) }, "RLP_ERROR_SIZE"],
  ] as const)("encodes an invalid field: %#", async (tx, name) => {
    const error = TransactionException[name];
    const { result } = (await fillOne(test({ tx, error }))).transaction_test;
    expect(result).toEqual({ Prague: { intrinsicGas: "0x00", exception: error } });
    expect(await failureOf(test({ tx }))).toContain(name);
  });
});
