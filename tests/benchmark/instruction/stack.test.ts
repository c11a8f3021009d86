import { extCall, Op, testGroup } from "evmfill";
import { looping, oddNumber } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("Byzantium");

/** Distinct full-width words. */
const filledStack = (height: number) =>
  Array.from({ length: height }, (_, index) => Op.PUSH32(oddNumber(256, `${index}`)));

benchmarkTest("push")
  .description("Fills the stack with immediates that end inside a 64-bit word, and at its edge.")
  .parametrize(
    ["opcode", "size"],
    [
      [Op.PUSH1, 1],
      [Op.PUSH2, 2],
      [Op.PUSH8, 8],
      [Op.PUSH20, 20],
      [Op.PUSH31, 31],
      [Op.PUSH32, 32],
    ],
  )
  .define(({ opcode, size }) => ({
    targetOpcode: opcode,
    codeGenerator: extCall({ attackBlock: opcode(oddNumber(8 * size)) }),
  }));

benchmarkTest("push0")
  .description("Fills the stack with zeros.")
  .validFrom("EIP3855")
  .define(() => ({ targetOpcode: Op.PUSH0, codeGenerator: extCall({ attackBlock: Op.PUSH0 }) }));

benchmarkTest("dup")
  .description("Fills the stack with copies.")
  .parametrize("opcode", [Op.DUP1, Op.DUP8, Op.DUP16])
  .define(({ opcode }) => ({
    targetOpcode: opcode,
    codeGenerator: extCall({ setup: filledStack(16), attackBlock: opcode }),
  }));

benchmarkTest("swap")
  .description("Swaps full-width words.")
  .parametrize("opcode", [Op.SWAP1, Op.SWAP8, Op.SWAP16])
  .define(({ opcode }) => looping(opcode, { setup: filledStack(17), attackBlock: opcode }));

benchmarkTest("pop")
  .description("The cheapest push, and its POP.")
  .define(() => looping(Op.POP, { attackBlock: Op.POP(Op.CODESIZE) }));

benchmarkTest("deep_access")
  .description("EIP-8024's opcodes, reaching below the sixteenth item.")
  .validFrom("EIP8024")
  .parametrize(
    ["opcode", "attackBlock"],
    [
      [Op.DUPN, [Op.DUPN(100), Op.POP]],
      [Op.SWAPN, Op.SWAPN(100)],
      [Op.EXCHANGE, Op.EXCHANGE(1, 20)],
    ],
    { ids: ["DUPN", "SWAPN", "EXCHANGE"] },
  )
  .define(({ opcode, attackBlock }) => looping(opcode, { setup: filledStack(101), attackBlock }));
