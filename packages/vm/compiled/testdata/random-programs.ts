/** Generated programs, for the tests that compare the tiers with each other and with other clients. */
import fc from "fast-check";
import { type Fork, OPCODES, type Opcode, type OpcodeName, type Rules } from "../../../forks/index.js";
import { type Account, type Address, addressOfKey, bigIntToBytes, concatBytes, EMPTY_ACCOUNT, MAX_UINT256, signTransaction, wordToAddress, wordToHash, ZERO_HASH } from "../../../types/index.js";
import { type TransitionInput, transition } from "../../block/transition.js";
import type { Frame } from "../../evm/frame.js";

export const SENDER_KEY = wordToHash(1n);
const [DRIVER, PROGRAM, CALLEE] = [0xd000n, 0xd001n, 0xd002n];
const INPUT_SIZE = 40n;
/** Enough for a program to end, unless it loops or asks for a huge memory. */
const AMPLE_GAS = 400_000;
const MAX_TRACED_STEPS = 400;

/** An opcode, a word to push, or raw bytes. */
type Part = OpcodeName | bigint | Uint8Array;

function assemble(...parts: Part[]): Uint8Array {
  return concatBytes(
    parts.map((part) => {
      if (typeof part === "string") return Uint8Array.of(OPCODES[part].byte);
      if (typeof part !== "bigint") return part;
      const bytes = bigIntToBytes(part, 1);
      return Uint8Array.of(OPCODES.PUSH0.byte + bytes.length, ...bytes);
    }),
  );
}

const nearPowerOfTwo = fc
  .tuple(fc.constantFrom(5, 8, 26, 31, 32, 53, 63, 64, 96, 127, 128, 192, 255, 256), fc.bigInt(-2n, 1n))
  .map(([bits, offset]) => ((1n << BigInt(bits)) + offset) & MAX_UINT256);
const anyWord = fc.oneof(
  fc.bigInt(0n, 34n),
  nearPowerOfTwo,
  fc
    .uint8Array({ minLength: 1, maxLength: 32, size: "max" })
    .map((bytes) => bytes.reduce((word, byte) => (word << 8n) | BigInt(byte), 0n)),
);
const extent = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(0n, 1n, 31n, 32n, 33n, 39n, 40n, 64n, 135n, 136n, 137n, 1000n) },
  { weight: 12, arbitrary: fc.bigInt(0n, 100n) },
  { weight: 1, arbitrary: nearPowerOfTwo },
);

/** A constant that the compiler can fold, or the same value where it cannot. */
const pushOf = (value: fc.Arbitrary<bigint>) =>
  fc
    .tuple(value, fc.boolean())
    .map(([word, isHidden]) => (isHidden ? assemble(word ^ INPUT_SIZE, "CALLDATASIZE", "XOR") : assemble(word)));
const earlierResult = fc.constantFrom<OpcodeName>("DUP1", "DUP2", "DUP3", "DUP5").map((name) => assemble(name));
const account = fc.constantFrom(4n, PROGRAM, CALLEE, 0xdeadn);

function operandOf({ name }: Opcode, index: number): fc.Arbitrary<Uint8Array> {
  if (/CALL(CODE)?$/.test(name) && index < 2) return pushOf(index === 0 ? fc.constantFrom(0n, 20n, 30_000n) : account);
  if (/^(EXTCODE|BALANCE|SELFDESTRUCT)/.test(name) && index === 0) return pushOf(account);
  if (name === "MSTORE" && index === 1) return pushOf(anyWord);
  if (/CALL|COPY|^M(LOAD|STORE)|LOG|SHA3|CREATE|RETURN|REVERT|^[ST]LOAD|^[ST]STORE/.test(name)) return pushOf(extent);
  return fc.oneof({ weight: 3, arbitrary: pushOf(anyWord) }, earlierResult);
}

function instruction(opcode: Opcode): fc.Arbitrary<Uint8Array> {
  const operands = /^(DUP|SWAP)/.test(opcode.name)
    ? []
    : Array.from({ length: opcode.pops }, (_, index) => operandOf(opcode, index));
  const immediate = fc.uint8Array({ minLength: opcode.immediate, maxLength: opcode.immediate, min: 120, max: 160 });
  return fc
    .tuple(immediate, ...operands)
    .map(([bytes, ...pushes]) => assemble(...pushes.reverse(), Uint8Array.of(opcode.byte), bytes));
}

/** Jumps are relative to PC, so that pieces of code can be put together freely. */
const skipIf = (condition: Uint8Array, body: Uint8Array) =>
  assemble(condition, BigInt(body.length + 3), "PC", "ADD", "JUMPI", body, "JUMPDEST");

function loop(count: bigint, body: Uint8Array): Uint8Array {
  const counter = 2000n;
  const round = assemble("JUMPDEST", body, counter, "MLOAD", 1n, "ADD", "DUP1", counter, "MSTORE", count, "GT");
  return assemble(
    round,
    Uint8Array.of(OPCODES.PUSH2.byte),
    bigIntToBytes(BigInt(round.length + 3), 2),
    "PC",
    "SUB",
    "JUMPI",
  );
}

/** Logs the top of the stack, the memory and the gas left. */
const EPILOGUE = assemble("GAS", "MSIZE", "XOR", "MSIZE", 0n, "LOG4", "MSIZE", 0n, "LOG4", 32n, 0n, "RETURN");

/** Mostly well-formed code, with now and then a wild jump, a stray byte, a full stack or an early end. */
export function programs(rules: Rules): fc.Arbitrary<Uint8Array> {
  const where = (test: (opcode: Opcode) => boolean) =>
    fc.oneof(...[...rules.opcodes.values()].filter(test).map(instruction));
  const ends = ({ name }: Opcode) => /^(STOP|JUMPI?|RETURN|REVERT|INVALID|SELFDESTRUCT)$/.test(name);
  const shuffles = ({ name }: Opcode) => /^(PUSH|DUP|SWAP)\d/.test(name);
  const simple = fc.oneof(
    { weight: 60, arbitrary: where((opcode) => !ends(opcode) && !shuffles(opcode)) },
    { weight: 15, arbitrary: where(shuffles) },
    { weight: 1, arbitrary: fc.oneof(where(ends), fc.uint8Array({ maxLength: 3 })) },
  );
  const sequence = (item: fc.Arbitrary<Uint8Array>, maxLength: number) =>
    fc.array(item, { maxLength, size: "max" }).map(concatBytes);
  const statement = fc.oneof(
    { weight: 12, arbitrary: simple },
    fc
      .tuple(fc.oneof(pushOf(anyWord), pushOf(fc.constant(0n))), sequence(simple, 3))
      .map(([condition, body]) => skipIf(condition, body)),
    fc.tuple(fc.bigInt(1n, 4n), sequence(simple, 4)).map(([count, body]) => loop(count, body)),
  );
  const height = fc.oneof({ weight: 4, arbitrary: fc.constant(20) }, fc.constantFrom(0, 3, rules.limits.stack - 6));
  const filler = (length: number) => assemble(...Array.from({ length }, (_, index) => BigInt(index)));
  const fillReturnData = assemble(0n, 0n, 200n, 0n, 0n, CALLEE, 500n, "CALL", "POP");
  const opening = fc.constantFrom(fillReturnData, fillReturnData, new Uint8Array(0));
  const ending = fc.oneof(
    { weight: 20, arbitrary: fc.constant(EPILOGUE) },
    fc.uint8Array({ maxLength: 2, min: 0x5b, max: 0x63 }),
  );
  return fc.tuple(opening, height.map(filler), sequence(statement, 16), ending).map(concatBytes);
}

/** Calls the program once with each amount of gas in the call data, and logs how each call ended and what it cost. */
function driver(): Uint8Array {
  const call = assemble(32n, 64n, INPUT_SIZE, 0n, 0n, PROGRAM, "DUP7", "CALLDATALOAD", "CALL");
  const round = assemble("JUMPDEST", call, "GAS", 32n, 64n, "LOG2", 32n, "ADD", "DUP1", "CALLDATASIZE", "GT");
  return assemble(MAX_UINT256 / 7n, 5n, "MSTORE", 0n, round, BigInt(round.length + 2), "PC", "SUB", "JUMPI");
}

/** One transaction that runs `program` with each of `gasAmounts`. */
export function scenario(
  fork: Fork,
  program: Uint8Array,
  gasAmounts: readonly bigint[],
  gasLimit = 16_000_000n,
): TransitionInput {
  const contract = (address: bigint, code: Uint8Array): [Address, Account] => [
    wordToAddress(address),
    { nonce: 1n, balance: 1000n, code, storage: new Map([[1n, 7n]]) },
  ];
  const alloc = new Map([
    [addressOfKey(SENDER_KEY), { ...EMPTY_ACCOUNT, balance: 10n ** 30n }],
    contract(DRIVER, driver()),
    contract(PROGRAM, program),
    contract(
      CALLEE,
      assemble(3n, "CALLDATALOAD", "CALLER", "ADD", 9n, "MSTORE", "GAS", 200n, "MSTORE", "MSIZE", 0n, "RETURN"),
    ),
  ]);
  const data = concatBytes(gasAmounts.map((gas) => bigIntToBytes(gas, 32)));
  const tx = signTransaction(
    { type: 0, nonce: 0n, gasPrice: 10n, gasLimit, to: wordToAddress(DRIVER), value: 0n, data },
    SENDER_KEY,
  );
  const has = (field: Rules["headerFields"][number]) => fork.rules.headerFields.includes(field);
  const env = {
    coinbase: wordToAddress(0xc0ffeen),
    number: 1n,
    timestamp: 1000n,
    gasLimit: 2n ** 63n - 1n,
    difficulty: fork.rules.proofOfStake ? 0n : 0x20000n,
    prevRandao: fork.rules.prevRandao ? wordToHash(MAX_UINT256 / 3n) : undefined,
    baseFee: has("baseFeePerGas") ? 7n : undefined,
    excessBlobGas: has("excessBlobGas") ? 0n : undefined,
    slotNumber: has("slotNumber") ? 5n : undefined,
    parentBeaconBlockRoot: has("parentBeaconBlockRoot") ? ZERO_HASH : undefined,
  };
  return { fork, chainId: 1n, alloc, env, txs: [tx], mode: "state" };
}

/** For each instruction that the program runs, the gas that just pays for it, and one less. Then ample gas. */
export function criticalGasAmounts(fork: Fork, program: Uint8Array): bigint[] {
  const amounts = new Set<number>();
  let steps = 0;
  const afterStep = ({ depth, gas, child }: Frame) => {
    if (depth !== 1 || steps++ > MAX_TRACED_STEPS) return;
    const spent = Math.max(1, AMPLE_GAS - gas - (child?.gas ?? 0));
    amounts.add(spent - 1).add(spent);
  };
  transition({ ...scenario(fork, program, [BigInt(AMPLE_GAS)]), tracer: { afterStep } });
  return [...amounts, AMPLE_GAS].map(BigInt);
}

/** Splits the amounts between transactions, so that each can pay for all of its calls. */
export function batches(gasAmounts: readonly bigint[]): bigint[][] {
  const all: bigint[][] = [];
  let total = Infinity;
  for (const gas of gasAmounts) {
    const cost = Number(gas) + 3000;
    if (total + cost > 15_000_000) {
      all.push([]);
      total = 0;
    }
    all.at(-1)?.push(gas);
    total += cost;
  }
  return all;
}
