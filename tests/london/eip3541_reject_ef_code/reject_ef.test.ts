import { computeCreateAddress, expectWord, type Fork, Initcode, probe } from "evmfill";
import { deployFactory, resultOf } from "../../helpers/index.js";
import { CODES, eip3541 } from "./spec.js";

const { stateTest } = eip3541.validFrom("Berlin").parametrize("deployCode", CODES);

function isRejected(fork: Fork, code: string): boolean {
  return fork.gte("London") && code.startsWith("0xef");
}

stateTest("by_instruction")
  .description("From London, a creation fails when its code starts with 0xef.")
  .withAllCreateOpcodes()
  .define(({ pre, fork, createOpcode, deployCode }) => {
    const { factory, created } = deployFactory(pre, Initcode({ deployCode }), { opcode: createOpcode });
    const fails = isRejected(fork, deployCode);
    return probe(pre, expectWord(resultOf(factory), fails ? 0 : created), {
      post: { [created]: fails ? null : { code: deployCode } },
    });
  });

stateTest("by_transaction")
  .description("Such a creating transaction is included, and uses all of its gas.")
  .define(({ pre, fork, deployCode }) => {
    const sender = pre.fundEoa();
    const fails = isRejected(fork, deployCode);
    return {
      tx: {
        sender,
        to: null,
        data: Initcode({ deployCode }),
        gasLimit: 500_000,
        expectedReceipt: fails ? { gasUsed: 500_000 } : { status: 1 },
      },
      post: { [computeCreateAddress({ address: sender })]: fails ? null : { code: deployCode } },
    };
  });
