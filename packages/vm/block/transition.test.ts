import { describe, expect, it } from "vitest";
import { allForks, getFork } from "../../forks/index.js";
import {
  type Account,
  type Address,
  addressOfKey,
  EMPTY_ACCOUNT,
  type Hex,
  hexToBytes,
  signTransaction,
  stateRoot,
  TransactionException,
  type UnsignedTransaction,
} from "../../types/index.js";
import { eip3155Tracer } from "../trace/eip3155.js";
import { builtinTool, type TransitionInput } from "./transition.js";

const KEY: Hex = `0x${"01".repeat(32)}`;
const CONTRACT: Address = `0x${"c0".repeat(20)}`;
const COINBASE: Address = `0x${"cb".repeat(20)}`;

function run(
  forkName: string,
  code: Hex,
  fields: Partial<UnsignedTransaction> = {},
  input: Partial<TransitionInput> = {},
) {
  const alloc = new Map<Address, Account>([
    [addressOfKey(KEY), { ...EMPTY_ACCOUNT, balance: 2n ** 100n }],
    [CONTRACT, { ...EMPTY_ACCOUNT, code: hexToBytes(code) }],
  ]);
  const tx = signTransaction(
    {
      type: 0,
      nonce: 0n,
      gasPrice: 1n,
      gasLimit: 500_000n,
      to: CONTRACT,
      value: 0n,
      data: new Uint8Array(),
      ...fields,
    },
    KEY,
  );
  const env = { coinbase: COINBASE, number: 1n, timestamp: 1n, gasLimit: 2n ** 63n - 1n, difficulty: 0n };
  const result = builtinTool.transition({
    fork: getFork(forkName),
    chainId: 1n,
    alloc,
    env,
    txs: [tx],
    mode: "state",
    ...input,
  });
  return { result, preRoot: stateRoot(alloc), slot: (key: bigint) => result.alloc.get(CONTRACT)?.storage.get(key) };
}

describe("a rejected transaction", () => {
  it.each(allForks().map(String))("leaves the state root as it was on %s", (fork) => {
    const { result, preRoot } = run(fork, "0x00", { nonce: 1n });
    expect(result.rejected[0]?.rejection.exception).toBe(TransactionException.NONCE_MISMATCH_TOO_HIGH);
    expect([result.stateRoot, result.gasUsed]).toEqual([preRoot, 0n]);
  });

  it("counts no blob gas", () => {
    const blob = {
      type: 3,
      chainId: 1n,
      maxFeePerGas: 1n,
      maxPriorityFeePerGas: 0n,
      maxFeePerBlobGas: 1n,
      blobVersionedHashes: [KEY],
    } as const;
    expect([0n, 1n].map((nonce) => run("Cancun", "0x00", { ...blob, nonce }).result.blobGasUsed)).toEqual([
      131_072n,
      0n,
    ]);
  });
});

it("honours the chain id, in CHAINID and in signatures", () => {
  expect(run("Prague", "0x465f55", { chainId: 5n }, { chainId: 5n }).slot(0n)).toBe(5n);
  expect(run("Prague", "0x00", { chainId: 5n }).result.rejected[0]?.rejection.exception).toBe(
    TransactionException.INVALID_CHAINID,
  );
});

describe("gas above 2^53", () => {
  const gasLimit = 2n ** 63n - 1n;

  it("is exact in GAS", () => {
    expect(run("Prague", "0x5a5f55", { gasLimit }).slot(0n)).toBe(gasLimit - 21_002n);
  });

  it("comes back whole from calls 1,024 deep", () => {
    // CALL(GAS, ADDRESS, 0, 0, 0, 0, 0): seven words at 2 gas and a warm call, in each of 1,025 frames.
    expect(run("Prague", "0x5f5f5f5f5f305af1", { gasLimit }).result.gasUsed).toBe(21_000n + 1025n * 114n);
  });
});

it("traces in the format of EIP-3155", () => {
  const lines: unknown[] = [];
  run("Prague", "0x6001fe", {}, { tracer: eip3155Tracer((line) => lines.push(JSON.parse(JSON.stringify(line)))) });
  const common = { memSize: 0, depth: 1, refund: 0 };
  expect(lines).toEqual([
    { ...common, pc: 0, op: 0x60, gas: "0x74f18", gasCost: "0x3", stack: [], opName: "PUSH1" },
    {
      ...common,
      pc: 2,
      op: 0xfe,
      gas: "0x74f15",
      gasCost: "0x0",
      stack: ["0x1"],
      opName: "INVALID",
      error: "invalid opcode: INVALID",
    },
    { output: "", gasUsed: "0x74f18", error: "invalid opcode: INVALID" },
  ]);
});

it("goes on to the other queues after one has failed, and reports the first failure", () => {
  const returningOneByte = { ...EMPTY_ACCOUNT, code: hexToBytes("0x60015ff3") };
  const alloc = new Map<Address, Account>([["0x0000bbddc7ce488642fb579f8b00f3a590007251", returningOneByte]]);
  const { result } = run("Prague", "0x", {}, { mode: "block", alloc, txs: [] });
  expect(result.blockRejection?.message).toMatch(/SYSTEM_CONTRACT_EMPTY.*7002/);
  expect(result.requests).toEqual([Uint8Array.of(2, 0)]);
});
