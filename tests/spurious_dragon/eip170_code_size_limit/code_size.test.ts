import { computeCreateAddress, Op } from "evmfill";
import { deployFactory, expectWord, probe, repeatByte, resultOf } from "../../helpers/index.js";
import { eip170, MAX_CODE_SIZE } from "./spec.js";

const { stateTest } = eip170
  .validBefore("EIP7954") // It raises the limit.
  .parametrize("size", [MAX_CODE_SIZE, MAX_CODE_SIZE + 1]);

stateTest("by_instruction")
  .description("A creation fails when its code is longer than 24,576 bytes.")
  .withAllCreateOpcodes()
  .define(({ pre, fork, createOpcode, size }) => {
    const { factory, created } = deployFactory(pre, Op.RETURN(0, size), { opcode: createOpcode });
    const fits = size <= MAX_CODE_SIZE || fork.lt("SpuriousDragon");
    return probe(pre, expectWord(resultOf(factory), fits ? created : 0), {
      post: { [created]: fits ? { code: repeatByte(0, size) } : null },
    });
  });

stateTest("by_transaction")
  .description("A transaction whose code is too long is included, and fails.")
  .validFrom("SpuriousDragon")
  .define(({ pre, size }) => {
    const sender = pre.fundEoa();
    return {
      tx: { sender, to: null, data: Op.RETURN(0, size) },
      post: {
        [sender.address]: { nonce: 1 },
        [computeCreateAddress({ address: sender })]: size <= MAX_CODE_SIZE ? { code: repeatByte(0, size) } : null,
      },
    };
  });
