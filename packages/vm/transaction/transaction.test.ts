import { afterEach, describe, expect, it } from "vitest";
import { defineEip, defineFork, type EipChanges, type Fork, getFork } from "../../forks/index.js";
import {
  type Account,
  type Address,
  addressOfKey,
  createAddress,
  EMPTY_ACCOUNT,
  EMPTY_BYTES,
  type Hex,
  hexToBytes,
  signAuthorization,
  signTransaction,
  TransactionException as Tx,
  type UnsignedTransaction,
  wordToAddress,
  wordToHash,
  ZERO_ADDRESS,
} from "../../types/index.js";
import { setCompiledTier } from "../compiled/mode.js";
import { State } from "../state/state.js";
import { applyTransaction } from "./apply.js";
import { checkInclusion, validateTransaction } from "./validate.js";

const [KEY, OTHER_KEY] = [wordToHash(1n), wordToHash(2n)];
const [SENDER, AUTHORITY] = [addressOfKey(KEY), addressOfKey(OTHER_KEY)];
const [CONTRACT, COINBASE] = [wordToAddress(0xc0den), wordToAddress(0xcbcbn)];
const FUNDS = 2n ** 80n;

interface Setup extends Partial<UnsignedTransaction> {
  readonly code?: Hex;
  /** The contract's slot zero. */
  readonly original?: bigint;
  readonly accounts?: readonly (readonly [Address, Partial<Account>])[];
  readonly baseFee?: bigint;
}

function run(fork: string | Fork, { code = "0x", original = 0n, accounts = [], baseFee, ...fields }: Setup = {}) {
  const { rules } = typeof fork === "string" ? getFork(fork) : fork;
  const pre: NonNullable<Setup["accounts"]> = [
    [SENDER, { balance: FUNDS }],
    [CONTRACT, { nonce: 1n, code: hexToBytes(code), storage: new Map(original === 0n ? [] : [[0n, original]]) }],
    ...accounts,
  ];
  const state = new State(new Map(pre.map(([address, account]) => [address, { ...EMPTY_ACCOUNT, ...account }])), rules);
  const env = { coinbase: COINBASE, number: 1n, timestamp: 1n, gasLimit: 2n ** 62n, difficulty: 0n, baseFee };
  const block = { rules, chainId: 1n, env, blobBaseFee: 1n, state, tracer: undefined };
  const usage = { executionGas: 0n, stateGas: 0n, blobGas: 0n };
  const price = (fields.type ?? 0) < 2 ? { gasPrice: 10n } : { maxFeePerGas: 10n, maxPriorityFeePerGas: 2n };
  const typed = fields.type ? { chainId: 1n, accessList: [] } : {};
  const call = { type: 0, nonce: 0n, gasLimit: 500_000n, to: CONTRACT, value: 0n, data: EMPTY_BYTES } as const;
  const valid = validateTransaction(rules, 1n, signTransaction({ ...call, ...price, ...typed, ...fields }, KEY));
  checkInclusion(block, usage, valid);
  const { frame, gasUsed } = applyTransaction(block, usage, valid);
  const { refund } = state;
  state.commit(1);
  return { gasUsed, refund, usage, halt: frame.halt?.reason, post: state.toAlloc() };
}

/** Code that writes these values to slot zero in turn. */
const writes = (...values: number[]): Hex => `0x${values.map((value) => `600${value}600055`).join("")}`;

describe("the cost before execution", () => {
  const data = Uint8Array.of(0, 1, 1);
  const accessList = [{ address: COINBASE, storageKeys: [wordToHash(0n), wordToHash(1n)] }];
  it.for<[string, string, Setup, number]>([
    ["data", "Frontier", { data }, 21_000 + 4 + 2 * 68],
    ["data (EIP-2028)", "Istanbul", { data }, 21_000 + 4 + 2 * 16],
    ["the floor (EIP-7623)", "Prague", { data }, 21_000 + 10 + 2 * 40],
    ["a creation", "Frontier", { to: null }, 21_000],
    ["a creation (EIP-2)", "Homestead", { to: null }, 53_000],
    ["initcode (EIP-3860)", "Shanghai", { to: null, data: new Uint8Array(33) }, 53_000 + 33 * 4 + 2 * 2],
    ["an access list (EIP-2930)", "Berlin", { type: 1, accessList }, 21_000 + 2400 + 2 * 1900],
  ])("%s on %s", ([, fork, setup, gas]) => {
    expect(run(fork, { ...setup, gasLimit: BigInt(gas) }).gasUsed).toBe(BigInt(gas));
    expect(() => run(fork, { ...setup, gasLimit: BigInt(gas - 1) })).toThrow("the gas limit is");
  });
});

it.for<[Tx, string, Setup]>([
  [Tx.TYPE_2_TX_PRE_FORK, "Berlin", { type: 2 }],
  [Tx.INVALID_CHAINID, "Berlin", { chainId: 2n }],
  [Tx.NONCE_MISMATCH_TOO_HIGH, "Berlin", { nonce: 1n }],
  [Tx.NONCE_IS_MAX, "Berlin", { nonce: 2n ** 64n - 1n }],
  [Tx.INSUFFICIENT_ACCOUNT_FUNDS, "Berlin", { value: FUNDS - 5_000_000n + 1n }],
  [Tx.GAS_ALLOWANCE_EXCEEDED, "Berlin", { gasLimit: 2n ** 62n + 1n }],
  [Tx.SENDER_NOT_EOA, "London", { accounts: [[SENDER, { balance: FUNDS, code: Uint8Array.of(0) }]] }],
  [Tx.INSUFFICIENT_MAX_FEE_PER_GAS, "London", { baseFee: 11n }],
  [Tx.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS, "London", { type: 2, maxPriorityFeePerGas: 11n }],
  [Tx.INITCODE_SIZE_EXCEEDED, "Shanghai", { to: null, data: new Uint8Array(49_153) }],
  [Tx.TYPE_3_TX_ZERO_BLOBS, "Cancun", { type: 3, maxFeePerBlobGas: 1n, blobVersionedHashes: [] }],
  [Tx.TYPE_4_EMPTY_AUTHORIZATION_LIST, "Prague", { type: 4, authorizationList: [] }],
  [Tx.GAS_LIMIT_EXCEEDS_MAXIMUM, "Osaka", { gasLimit: 2n ** 24n + 1n }],
])("rejects for %s on %s", ([exception, fork, setup]) => {
  expect(() => run(fork, setup)).toThrow(expect.objectContaining({ exception }));
});

describe("fees", () => {
  it.for([
    [7n, 2n],
    [9n, 1n],
  ] as const)("burn a base fee of %s, and pay a tip of %s (EIP-1559)", ([baseFee, tip]) => {
    const { post } = run("London", { type: 2, baseFee });
    expect(post.get(SENDER)?.balance).toBe(FUNDS - 21_000n * (baseFee + tip));
    expect(post.get(COINBASE)?.balance).toBe(21_000n * tip);
  });

  it("are all that a failure leaves, with the nonce", () => {
    const { post } = run("Berlin", { code: `${writes(1)}fe`, value: 5n });
    expect(post.get(SENDER)).toMatchObject({ nonce: 1n, balance: FUNDS - 5_000_000n });
    expect(post.get(CONTRACT)).toMatchObject({ balance: 0n, storage: new Map() });
  });
});

describe("refunds", () => {
  it.for<[bigint, number[], number, number]>([
    [0n, [0, 0], 1612, 0],
    [0n, [0, 1], 20_812, 0],
    [0n, [1, 0], 20_812, 19_200],
    [0n, [1, 2], 20_812, 0],
    [1n, [0, 0], 5812, 15_000],
    [1n, [0, 1], 5812, 4200],
    [1n, [0, 2], 5812, 0],
    [1n, [2, 0], 5812, 15_000],
    [1n, [2, 1], 5812, 4200],
    [1n, [1, 1], 1612, 0],
    [0n, [1, 0, 1], 40_818, 19_200],
    [1n, [0, 1, 0], 10_818, 19_200],
  ])("follow EIP-2200's table: from %s, writing %s", ([original, values, gas, refund]) => {
    const outcome = run("Istanbul", { original, code: writes(...values) });
    const spent = 21_000 + gas;
    expect(outcome).toMatchObject({ refund, gasUsed: BigInt(spent - Math.min(refund, spent / 2)) });
  });

  it("are at most half of the gas spent, and from EIP-3529 a fifth", () => {
    const setup = { original: 1n, code: writes(0) };
    expect(run("Istanbul", setup).gasUsed).toBe(26_006n / 2n);
    expect(run("London", { code: writes(1, 0) }).gasUsed).toBe(43_212n - 43_212n / 5n);
  });

  it("make no room in the block (EIP-7778)", () => {
    const { gasUsed, usage } = run("Amsterdam", { original: 1n, code: writes(0) });
    expect(gasUsed).toBe(usage.executionGas - usage.executionGas / 5n);
  });

  it("give back the state gas of a slot that is added and cleared (EIP-8037)", () => {
    const stateGas = (...values: number[]) => run("Amsterdam", { code: writes(...values) }).usage.stateGas;
    expect([stateGas(1), stateGas(1, 2), stateGas(1, 0)]).toEqual([64n * 1530n, 64n * 1530n, 0n]);
  });
});

it.for<[string, string, Address, number]>([
  ["a stranger", "Berlin", AUTHORITY, 2600],
  ["the sender", "Berlin", SENDER, 100],
  ["the recipient", "Berlin", CONTRACT, 100],
  ["a precompile", "Berlin", wordToAddress(9n), 100],
  ["the coinbase", "London", COINBASE, 2600],
  ["the coinbase (EIP-3651)", "Shanghai", COINBASE, 100],
])("prices the first access to %s on %s", ([, fork, address, gas]) => {
  expect(run(fork, { code: `0x73${address.slice(2)}31` }).gasUsed).toBe(BigInt(21_003 + gas));
});

describe("an authorization (EIP-7702)", () => {
  const delegated = hexToBytes(`0xef0100${CONTRACT.slice(2)}`);
  const authorize = (fields: object, setup: Setup = {}) => {
    const authorizationList = [signAuthorization({ chainId: 0n, address: CONTRACT, nonce: 0n, ...fields }, OTHER_KEY)];
    const { post, ...outcome } = run("Prague", { type: 4, authorizationList, ...setup });
    return { ...outcome, authority: post.get(AUTHORITY) };
  };

  it("holds even if the call fails", () => {
    expect(authorize({}, { code: "0xfe" }).authority).toMatchObject({ nonce: 1n, code: delegated });
  });

  it.for([{ chainId: 2n }, { nonce: 1n }])("is paid for and skipped with %o", (fields) => {
    expect(authorize(fields)).toMatchObject({ gasUsed: 46_000n, authority: undefined });
  });

  it("clears the code for the zero address, and refunds for an account that exists", () => {
    const outcome = authorize({ address: ZERO_ADDRESS }, { accounts: [[AUTHORITY, { code: delegated }]] });
    expect(outcome).toMatchObject({ refund: 12_500, authority: { nonce: 1n, code: EMPTY_BYTES } });
  });
});

let nextEip = 99_100;
const draft = (parent: string, changes: EipChanges) =>
  defineFork(`TransactionDraft${++nextEip}`, { parent, eips: [defineEip(nextEip, changes)] });

describe("a user's EIP that sets only a parameter", () => {
  it("turns its rule on, or off with zero", () => {
    const floor = { gas: { floorDataNonZero: 40 }, checks: [Tx.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST] };
    expect(run(draft("Cancun", floor), { data: Uint8Array.of(1) }).gasUsed).toBe(21_040n);
    const askingForAllGas = { code: "0x5f5f5f5f5f5f5f19f1" } as const;
    expect(run("Cancun", askingForAllGas).halt).toBeUndefined();
    expect(run(draft("Cancun", { gas: { callRetentionDivisor: 0 } }), askingForAllGas).halt).toBe("out of gas");
  });

  it("cannot turn a rule on without it", () => {
    expect(() => draft("Frontier", { switches: { callerRetainsGas: true } }).rules).toThrow(
      "switches.callerRetainsGas needs gas.callRetentionDivisor above 0",
    );
  });
});

describe.for(["off", "always"] as const)("after an opcode that costs nearly 2^52, with the compiler %s", (mode) => {
  afterEach(() => setCompiledTier("auto"));
  const gas = 2 ** 52 - 30;
  const dear = { opcodes: [{ name: "DEAR", byte: 0x0c, pops: 0, pushes: 0, gas, execute: () => [] }] };
  const gasLimit = 2n ** 53n;

  it.for<[string, Hex, number]>([
    ["SSTORE passes its sentry", "0x0c6001600055", 6 + 20_000],
    ["EXP pays for its exponent", "0x0c60ff60020a", 6 + 60],
    ["a fixed cost is paid", "0x0c60003f", 3 + 700],
  ])("%s", ([, code, rest]) => {
    setCompiledTier(mode);
    const outcome = run(draft("Istanbul", dear), { code, gasLimit });
    expect(outcome).toMatchObject({ halt: undefined, gasUsed: BigInt(21_000 + gas + rest) });
  });

  it("Frontier stores a creation's code", () => {
    setCompiledTier(mode);
    const { post } = run(draft("Frontier", dear), { to: null, data: hexToBytes("0x600160000cf3"), gasLimit });
    expect(post.get(createAddress(SENDER, 0n))?.code).toEqual(Uint8Array.of(0));
  });
});
