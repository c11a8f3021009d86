import { Op, benchmarkTest, jumpLoop } from "evmfill";

benchmarkTest("address").define(() => ({
  codeGenerator: jumpLoop({ attackBlock: Op.POP(Op.ADDRESS) }),
  targetOpcode: Op.ADDRESS,
}));
