import { expectExactGas, expectWord, Op, probe, push, type Step } from "evmfill";
import { PATTERN, PUSH_GAS, range, repeatByte, toBytes } from "../../helpers/index.js";
import { yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

const PUSH_BASE = 0x5f;
const DUP_BASE = 0x7f;
const SWAP_BASE = 0x8f;

/** Leaves 1 on top, 2 below it, and so on down to 17. */
const SEVENTEEN_ITEMS = range(1, 17)
  .reverse()
  .map((item) => push(item));

/** Expects the stack to hold these items, from the top down. */
function expectStack(items: number[]): Step {
  return items.map((item) => expectWord([], item));
}

stateTest("push")
  .description("PUSHn reads the next n bytes as a big-endian number, and goes on after them.")
  .parametrize("size", range(1, 32))
  .define(({ pre, size }) => {
    const value = PATTERN >> BigInt(8 * (32 - size));
    return probe(pre, expectWord([Uint8Array.of(PUSH_BASE + size), toBytes(value, size)], value));
  });

stateTest("push_past_the_end")
  .description("Code may end within the data of a push.")
  .parametrize(
    ["size", "present"],
    [
      [1, 0],
      [2, 1],
      [32, 0],
      [32, 31],
    ],
  )
  .define(({ pre, size, present }) => {
    const code = [Uint8Array.of(PUSH_BASE + size), repeatByte(Op.INVALID.byte, present)];
    return probe(pre, expectExactGas(pre.deployContract({ code }), PUSH_GAS));
  });

stateTest("dup")
  .description("DUPn copies the nth item to the top, and leaves the others.")
  .parametrize("depth", range(1, 16))
  .define(({ pre, depth }) =>
    probe(pre, [SEVENTEEN_ITEMS, Uint8Array.of(DUP_BASE + depth), expectStack([depth, ...range(1, 17)])]),
  );

stateTest("swap")
  .description("SWAPn exchanges the top with the item n below it, and leaves the others.")
  .parametrize("depth", range(1, 16))
  .define(({ pre, depth }) => {
    const swapped = range(1, 17)
      .with(0, depth + 1)
      .with(depth, 1);
    return probe(pre, [SEVENTEEN_ITEMS, Uint8Array.of(SWAP_BASE + depth), expectStack(swapped)]);
  });

stateTest("pop")
  .description("POP removes the top item alone.")
  .define(({ pre }) => probe(pre, [SEVENTEEN_ITEMS, Op.POP, expectStack(range(2, 17))]));
