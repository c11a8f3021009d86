import { type CodeGenerator, Op, While, benchmarkTest } from "evmfill";

const hashChain: CodeGenerator = {
  generate: ({ pre }) => ({ to: pre.deployContract({ code: While({ body: Op.MSTORE(0, Op.SHA3(0, 32)) }) }) }),
};

benchmarkTest("hash_chain").define(() => ({ codeGenerator: hashChain, targetOpcode: Op.SHA3 }));
