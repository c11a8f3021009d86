import { expectWord, Op, probe } from "evmfill";
import { call, resultOf, returning } from "../../helpers/index.js";
import { eip7 } from "./spec.js";

const { stateTest } = eip7.validFrom("Homestead");

stateTest("context_passes_down")
  .description("Caller and value pass through any number of DELEGATECALLs, and no value moves.")
  .parametrize("depth", [1, 3])
  .define(({ pre, depth }) => {
    const library = pre.deployContract({ code: [Op.SSTORE(0, Op.CALLER), Op.SSTORE(1, Op.CALLVALUE)] });
    let to = library;
    for (let level = 0; level < depth; level++)
      to = pre.deployContract({ code: call(to, { opcode: Op.DELEGATECALL }) });
    const sender = pre.fundEoa();
    return {
      tx: { sender, to, value: 7 },
      post: { [to]: { balance: 7, storage: { 0: sender, 1: 7 } }, [library]: { balance: 0 } },
    };
  });

stateTest("no_stipend")
  .description("DELEGATECALL adds no stipend, even in a frame that was sent value.")
  .define(({ pre }) => {
    const library = pre.deployContract({ code: returning(Op.GAS) });
    return probe(pre, expectWord(resultOf(library, { opcode: Op.DELEGATECALL, gas: 100 }), 98), { tx: { value: 1 } });
  });

stateTest("code_is_the_librarys")
  .description("CODESIZE is that of the code that runs, not that of the account that it runs in.")
  .define(({ pre }) => {
    const code = returning(Op.CODESIZE);
    return probe(pre, expectWord(resultOf(pre.deployContract({ code }), { opcode: Op.DELEGATECALL }), code.length));
  });
