import { bytecode, type Code, type Hex, Op, push } from "evmfill";
import {
  acrossFork,
  expectExactGas,
  expectWord,
  PUSH_GAS,
  probe,
  range,
  resultOf,
  succeeds,
  toBytes,
} from "../../helpers/index.js";
import { eip8024, GAS } from "./spec.js";

const tests = eip8024.validFrom("Amsterdam");

/** A stack on which each item is its own position from the top, which is 1. */
const numbered = (height: number) =>
  range(1, height)
    .toReversed()
    .map((position) => push(position));
/** Returns the item at a position. */
const returnItem = (position: number): Code => [Op.POP.repeat(position - 1), push(0), Op.MSTORE, Op.RETURN(0, 32)];

// The shallowest and deepest reach, and both sides of the point where the immediate wraps.
const DEPTHS = [17, 144, 145, 235];

// DUPN copies the n-th item, and fails when there are fewer.
tests
  .stateTest("dupn")
  .parametrize("n", DEPTHS)
  .define(({ pre, n }) =>
    probe(pre, [
      expectWord(resultOf(pre.deployContract({ code: [numbered(n), Op.DUPN(n), returnItem(1)] })), n),
      expectWord(succeeds(pre, [numbered(n - 1), Op.DUPN(n)]), false, "underflow"),
    ]),
  );

// SWAPN swaps the top with the item n below it.
tests
  .stateTest("swapn")
  .parametrize("n", DEPTHS)
  .define(({ pre, n }) => {
    const after = (position: number) =>
      resultOf(pre.deployContract({ code: [numbered(n + 1), Op.SWAPN(n), returnItem(position)] }));
    return probe(pre, [
      expectWord(after(1), n + 1),
      expectWord(after(n + 1), 1),
      expectWord(succeeds(pre, [numbered(n), Op.SWAPN(n)]), false, "underflow"),
    ]);
  });

// EXCHANGE swaps the items n and m below the top.
tests
  .stateTest("exchange")
  .parametrize(
    ["n", "m"],
    [
      [1, 2],
      [9, 16],
      [14, 16],
      [1, 29],
    ],
  )
  .define(({ pre, n, m }) => {
    const after = (position: number) =>
      resultOf(pre.deployContract({ code: [numbered(m + 1), Op.EXCHANGE(n, m), returnItem(position)] }));
    return probe(pre, [
      expectWord(after(n + 1), m + 1),
      expectWord(after(m + 1), n + 1),
      expectWord(after(1), 1, "the top stays"),
      expectWord(succeeds(pre, [numbered(m), Op.EXCHANGE(n, m)]), false, "underflow"),
    ]);
  });

// The EIP's own bytes, which pin the encoding of the immediates.
tests.stateTest("vectors").define(({ pre }) => {
  const top = (code: Hex) => resultOf(pre.deployContract({ code: [code, returnItem(1)] }));
  return probe(pre, [
    expectWord(top("0x60016000808080808080808080808080808080e680"), 1),
    expectWord(top("0x600160008080808080808080808080808080806002e780"), 1),
    expectWord(top("0x60008080e88e15"), 1),
    expectWord(resultOf(pre.deployContract({ code: ["0x600060016002e88e", returnItem(3)] })), 1),
    expectWord(succeeds(pre, "0x600260008080808080600160008080808080808080e8"), true, "a missing immediate is zero"),
    expectWord(succeeds(pre, "0x600456e65b"), true, "a JUMPDEST after DUPN is still a destination"),
  ]);
});

// Immediates that could hide a JUMPDEST or a PUSH are invalid; those just outside the range are not.
tests
  .stateTest("forbidden_immediates")
  .parametrize(
    ["opcode", "firstForbidden"],
    [
      [0xe6, 91],
      [0xe7, 91],
      [0xe8, 82],
    ],
  )
  .define(({ pre, opcode, firstForbidden }) => {
    const runs = (immediate: number) =>
      succeeds(pre, [Op.PUSH0.repeat(236), toBytes(opcode, 1), toBytes(immediate, 1)]);
    const isValid = (immediate: number) => immediate < firstForbidden || immediate > 127;
    return probe(
      pre,
      [firstForbidden - 1, firstForbidden, 127, 128].map((immediate) =>
        expectWord(runs(immediate), isValid(immediate)),
      ),
    );
  });

// Each costs three gas, and DUPN respects the stack limit.
tests
  .stateTest("gas_and_overflow")
  .define(({ pre }) =>
    probe(pre, [
      [Op.DUPN(17), Op.SWAPN(17), Op.EXCHANGE(1, 2)].map((instruction) =>
        expectExactGas(pre.deployContract({ code: [numbered(18), instruction] }), 18 * PUSH_GAS + GAS),
      ),
      [1023, 1024].map((height) => expectWord(succeeds(pre, [Op.PUSH0.repeat(height), Op.DUPN(17)]), height < 1024)),
    ]),
  );

// They are invalid until the fork.
eip8024
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) =>
    acrossFork(pre, succeeds(pre, bytecode(numbered(18), Op.DUPN(17), Op.SWAPN(17), Op.EXCHANGE(1, 2))), {
      before: 0,
      after: 1,
    }),
  );
