/** Long code in which nothing repeats, so that neither a branch predictor nor a compiler can profit from a pattern. */
import { type Code, type Fork, label, Op, type Opcode, testGroup } from "evmfill";
import { noise, oddNumber } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("EIP145");

/** Room for the set-up and the loop. */
const RESERVED_BYTES = 400;
const DUPS = [Op.DUP2, Op.DUP3, Op.DUP4, Op.DUP5, Op.DUP6, Op.DUP7];
const SWAPS = [Op.SWAP1, Op.SWAP2, Op.SWAP3, Op.SWAP4, Op.SWAP5, Op.SWAP6];
const WIDE_WORDS = Array.from({ length: 7 }, (_, index) => Op.PUSH32(oddNumber(256, `word ${index}`)));

type Pick = <Item>(items: readonly Item[]) => Item;

/** As many statements as the largest contract holds, each of `size` bytes at most, in an endless loop. */
function randomLoop(fork: Fork, setup: Code, size: number, statement: (pick: Pick, index: number) => Code): Code {
  const length = Math.floor((fork.maxCodeSize() - RESERVED_BYTES) / size);
  const choices = Buffer.from(noise(4 * length, "irregular").slice(2), "hex");
  let used = 0;
  const pick: Pick = (items) => items[choices.readUInt8(used++) % items.length] as (typeof items)[number];
  const start = label("start");
  return [setup, start.jumpdest, Array.from({ length }, (_, index) => statement(pick, index)), Op.JUMP(start)];
}

function irregular(name: string, description: string, targetOpcode: Opcode, code: (fork: Fork) => Code): void {
  benchmarkTest(name)
    .description(description)
    .define(({ pre, fork }) => ({ targetOpcode, tx: { to: pre.deployContract({ code: code(fork) }) } }));
}

irregular("shifts", "Shifts a word to and fro, by amounts that lie on the stack.", Op.SAR, (fork) => {
  const amounts = [1, 65, 129, 193, 3, 67].map((bits) => Op.PUSH1(bits));
  return randomLoop(fork, [amounts, WIDE_WORDS.slice(0, 1)], 2, (pick) => [pick(DUPS), pick([Op.SHL, Op.SAR])]);
});

irregular("arithmetic", "Combines full-width words, and shuffles the stack.", Op.MUL, (fork) =>
  randomLoop(fork, WIDE_WORDS, 3, (pick) => [pick(DUPS), pick([Op.ADD, Op.SUB, Op.XOR, Op.MUL]), pick(SWAPS)]),
);

irregular("memory", "Loads and stores words at unaligned offsets.", Op.MSTORE, (fork) => {
  const offsets = Array.from({ length: 64 }, (_, index) => Op.PUSH2(61 * index));
  return randomLoop(fork, WIDE_WORDS, 5, (pick) =>
    pick([
      [pick(offsets), Op.MLOAD, Op.ADD],
      [pick(DUPS), pick(offsets), Op.MSTORE],
    ]),
  );
});

irregular("branches", "Short basic blocks, which the data decides to run or to skip.", Op.JUMPI, (fork) =>
  randomLoop(fork, WIDE_WORDS, 11, (pick, index) => {
    const skip = label(`skip${index}`);
    const condition = [Op.DUP1, pick(DUPS.slice(1)), Op.LT];
    return [condition, Op.PUSH2(skip), Op.JUMPI, pick(DUPS), Op.ADD, pick(SWAPS), skip.jumpdest];
  }),
);
