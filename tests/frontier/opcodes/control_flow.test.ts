import {
  bytecode,
  type Code,
  expectWord,
  keccak256,
  label,
  Op,
  type Pre,
  param,
  probe,
  push,
  type Step,
  While,
} from "evmfill";
import { call, MAX_WORD, range, repeatByte, resultOf, returning, succeeds } from "../../helpers/index.js";
import { yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

stateTest("jumpi_condition")
  .description("JUMPI jumps on any condition but zero.")
  .parametrize("condition", [0n, 1n, 2n ** 64n, 2n ** 255n], { ids: ["zero", "one", "bit_64", "bit_255"] })
  .define(({ pre, condition }) => {
    const target = label("target");
    const code = [Op.JUMPI(target, condition), returning(1), target.jumpdest, returning(2)];
    return probe(pre, expectWord(resultOf(pre.deployContract({ code })), condition === 0n ? 1 : 2));
  });

stateTest("jump_destinations")
  .description("A jump must land on a JUMPDEST that is an instruction, and all 256 bits of the offset count.")
  .parametrize(
    ["destination", "isValid"],
    [
      param([36n, true], { id: "jumpdest" }),
      param([37n, false], { id: "other_instruction" }),
      param([38n, false], { id: "push_data" }),
      param([39n, false], { id: "end_of_code" }),
      param([2n ** 32n + 36n, false], { id: "bit_32_set" }),
      param([2n ** 64n + 36n, false], { id: "bit_64_set" }),
      param([2n ** 255n + 36n, false], { id: "bit_255_set" }),
    ],
  )
  .parametrize("opcode", [Op.JUMP, Op.JUMPI])
  .define(({ pre, destination, isValid, opcode }) => {
    const code = [push(1), Op.PUSH32(destination), opcode, Op.JUMPDEST, Op.PUSH1(Op.JUMPDEST.byte)];
    return probe(pre, expectWord(succeeds(pre, code), isValid));
  });

stateTest("jumpi_not_taken")
  .description("A JUMPI that is not taken does not look at its destination.")
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, Op.JUMPI(MAX_WORD, 0)), true)));

/** Jumps to the offset in its input, and returns nothing if it lands. */
const JUMP_TO_INPUT = Op.JUMP(Op.CALLDATALOAD(0));

/** Tries a jump to each offset of `code`, and expects it to land at those of `destinations` alone. */
function expectDestinations(pre: Pre, code: Code, destinations: number[]): Step {
  const { length } = bytecode(code);
  const offset = Op.MLOAD(0);
  const lands = call(pre.deployContract({ code }), { gas: 200, argsSize: 32 });
  const body = [Op.MSTORE8(Op.ADD(offset, 32), lands), Op.MSTORE(0, Op.ADD(offset, 1))];
  const outcomes = Uint8Array.from({ length }, (_, index) => Number(destinations.includes(index)));
  return [
    [Op.MSTORE(0, 0), While({ body, condition: Op.LT(offset, length) })],
    expectWord(Op.SHA3(32, length), keccak256(outcomes)),
  ];
}

stateTest("jumpdest_after_push_data")
  .description(
    "No byte of a push's data is a destination or an instruction, wherever the push lies in a group of eight.",
  )
  .parametrize("size", range(1, 32))
  .define(({ pre, size }) => {
    const pushOf = (byte: number) => bytecode(Uint8Array.of(Op.PUSH0.byte + size), repeatByte(byte, size));
    // Each piece ends with its one destination.
    const pieces = [
      bytecode(pushOf(Op.JUMPDEST.byte), Op.JUMPDEST),
      bytecode(pushOf(Op.PUSH32.byte), Op.JUMPDEST),
      bytecode(pushOf(Op.JUMPDEST.byte), Op.PUSH1(Op.JUMPDEST.byte), Op.JUMPDEST),
    ];
    return probe(
      pre,
      pieces.map((piece) => {
        // With an odd stride, eight copies start at every offset modulo 8.
        const padded = bytecode(piece, Op.STOP.repeat(1 + (piece.length % 2)));
        const destinations = range(0, 7).map((copy) => JUMP_TO_INPUT.length + copy * padded.length + piece.length - 1);
        return expectDestinations(pre, [JUMP_TO_INPUT, padded.repeat(8)], destinations);
      }),
    );
  });

stateTest("push_data_at_the_start")
  .description("The data of the code's first instruction is no destination.")
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, [Op.PUSH2(Op.JUMPDEST.byte << 8), Op.JUMP(1)]), false)));

stateTest("push_data_past_the_end")
  .description("Code of any length may jump, though it ends with a push that has no data.")
  .define(({ pre }) =>
    probe(
      pre,
      range(1, 8).map((stops) => {
        const code = [Op.JUMP(3), Op.JUMPDEST, Op.STOP.repeat(stops), Uint8Array.of(Op.PUSH32.byte)];
        return expectWord(succeeds(pre, code), true);
      }),
    ),
  );

stateTest("jump_unpaid")
  .description("A JUMP that cannot be paid for halts, though the gas would do for the rest.")
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, [Op.JUMP(3), Op.JUMPDEST], { gas: 3 + 7 }), false)));

stateTest("loop")
  .description("A backward jump repeats code: here it sums the numbers up to 1,000.")
  .define(({ pre }) => {
    const [counter, sum] = [Op.MLOAD(0), Op.MLOAD(32)];
    const body = [Op.MSTORE(0, Op.ADD(counter, 1)), Op.MSTORE(32, Op.ADD(sum, counter))];
    return probe(pre, [While({ body, condition: Op.LT(counter, 1_000) }), expectWord(sum, 500_500)]);
  });

stateTest("pc")
  .description("PC gives its own offset.")
  .parametrize("offset", [0, 1, 256])
  .define(({ pre, offset }) => probe(pre, [Op.JUMPDEST.repeat(offset), expectWord(Op.PC, offset)]));

stateTest("gas")
  .description("GAS gives what is left once it has been paid for.")
  .define(({ pre }) =>
    probe(pre, expectWord(resultOf(pre.deployContract({ code: returning(Op.GAS) }), { gas: 1_000 }), 998)),
  );

stateTest("stop")
  .description("STOP and RETURN end the frame with success, and nothing after them runs.")
  .parametrize("ending", [Op.STOP, Op.RETURN(0, 0)], { ids: ["stop", "return"] })
  .define(({ pre, ending }) => probe(pre, [expectWord(1, 1), ending, Op.INVALID]));
