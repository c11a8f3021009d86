import { benchmarkTest, type Code, Op, type Opcode } from "evmfill";
import { committing, looping } from "../workloads.js";

/** Every topic is new. */
function log(opcode: Opcode, size: number): Code {
  return [Op.GAS.repeat(opcode.poppedStackItems - 2), Op.PUSH2(size), Op.PUSH1(0), opcode];
}

benchmarkTest("reverted")
  .description("Logs until the gas runs out.")
  .parametrize("opcode", [Op.LOG0, Op.LOG1, Op.LOG2, Op.LOG3, Op.LOG4])
  .define(({ opcode }) => looping(opcode, { attackBlock: log(opcode, 32) }));

benchmarkTest("kept")
  .description("The logs reach the receipts, so the client must encode them and fill the bloom filter.")
  .parametrize("opcode", [Op.LOG0, Op.LOG4])
  .parametrize("size", [0, 1024])
  .define(({ opcode, size, ...context }) => committing(context, opcode, { body: log(opcode, size), reserve: 11_000 }));
