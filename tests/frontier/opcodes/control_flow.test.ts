import { label, Op, param, push, While } from "evmfill";
import { expectWord, MAX_WORD, probe, range, resultOf, returning, succeeds } from "../../helpers/index.js";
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

stateTest("jumpdest_after_push_data")
  .description("The last byte of each push's data is no destination, and the byte after it is one.")
  .define(({ pre }) =>
    probe(
      pre,
      range(1, 32).map((size) => {
        const jumpTo = (offset: number) =>
          succeeds(pre, [Op.JUMP(offset), Uint8Array.of(Op.PUSH0.byte + size), Op.JUMPDEST.repeat(size + 1)], {
            gas: 100,
          });
        return [expectWord(jumpTo(3 + size), false, `within PUSH${size}`), expectWord(jumpTo(4 + size), true)];
      }),
    ),
  );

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
