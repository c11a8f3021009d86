import { computeCreateAddress, expectWord, type Fork, Op, probe } from "evmfill";
import { MAX_CODE_SIZE as RAISED_LIMIT } from "../../amsterdam/eip7954_contract_size/spec.js";
import { CPSB } from "../../amsterdam/eip8037_state_gas/spec.js";
import { deployFactory, repeatByte, resultOf } from "../../helpers/index.js";
import { eip170, MAX_CODE_SIZE } from "./spec.js";

const limitOn = (fork: Fork) => (fork.isEipEnabled("EIP7954") ? RAISED_LIMIT : MAX_CODE_SIZE);
const { stateTest } = eip170.parametrizeByFork("size", (fork) => [limitOn(fork), limitOn(fork) + 1]);

/** Under EIP-8037 so much code costs more than the cap on execution. */
function gasFor(fork: Fork, size: number) {
  return fork.isEipEnabled("EIP8037") ? { stateGasReservoir: size * CPSB } : {};
}

stateTest("by_instruction")
  .description("A creation fails when its code is longer than 24,576 bytes, or 65,536 under EIP-7954.")
  .withAllCreateOpcodes()
  .define(({ pre, fork, createOpcode, size }) => {
    const { factory, created } = deployFactory(pre, Op.RETURN(0, size), { opcode: createOpcode });
    const fits = size <= limitOn(fork) || fork.lt("SpuriousDragon");
    return probe(pre, expectWord(resultOf(factory), fits ? created : 0), {
      tx: gasFor(fork, size),
      post: { [created]: fits ? { code: repeatByte(0, size) } : null },
    });
  });

stateTest("by_transaction")
  .description("A transaction whose code is too long is included, and fails.")
  .validFrom("SpuriousDragon")
  .define(({ pre, fork, size }) => {
    const sender = pre.fundEoa();
    return {
      tx: { sender, to: null, data: Op.RETURN(0, size), ...gasFor(fork, size) },
      post: {
        [sender.address]: { nonce: 1 },
        [computeCreateAddress({ address: sender })]: size <= limitOn(fork) ? { code: repeatByte(0, size) } : null,
      },
    };
  });
