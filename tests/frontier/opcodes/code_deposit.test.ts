import { bytecode, computeCreateAddress, expectWord, Op, probe } from "evmfill";
import {
  call,
  create,
  deployFactory,
  memoryGas,
  PUSH_GAS,
  repeatByte,
  resultOf,
  returning,
} from "../../helpers/index.js";
import { gasThatPassesOn } from "../../tangerine_whistle/eip150_io_gas/spec.js";
import { Gas, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper.withAllCreateOpcodes();

/** Far below the price of the largest code. It is below EIP-7825's cap too, so no reservoir pays for state. */
const GAS_LIMIT = 3_000_000;
const UNAFFORDABLE = bytecode(Op.SSTORE(0, 1), Op.RETURN(0, 24_000));

stateTest("unpaid")
  .description("A creation that cannot pay for its code gives 0, and is undone but for its creator's nonce.")
  .validFrom("TangerineWhistle") // Before it, the failure takes all of the creator's gas.
  .define(({ pre, createOpcode: opcode }) => {
    const { factory, created } = deployFactory(pre, UNAFFORDABLE, { opcode, value: 1 });
    return probe(pre, expectWord(resultOf(factory), 0), {
      tx: { gasLimit: GAS_LIMIT },
      post: { [created]: null, [factory]: { nonce: 2, balance: 1 } },
    });
  });

stateTest("unpaid_takes_all_gas")
  .description("The gas that was too little for the code does not come back.")
  .validFrom("TangerineWhistle")
  .define(({ pre, createOpcode: opcode }) => {
    const gas = GAS_LIMIT / 2;
    const factory = pre.deployContract({ code: [create(UNAFFORDABLE, { opcode }), returning(Op.LT(Op.GAS, gas / 4))] });
    return probe(pre, expectWord(resultOf(factory, { gas }), true), { tx: { gasLimit: GAS_LIMIT } });
  });

stateTest("unpaid_before_eip150")
  .description(
    "On Frontier such a creation succeeds with no code. On Homestead it fails, and leaves its creator no gas.",
  )
  .validBefore("TangerineWhistle")
  .define(({ pre, fork, createOpcode: opcode }) => {
    const { factory, created } = deployFactory(pre, UNAFFORDABLE, { opcode, value: 1 });
    const isMade = !fork.gte("Homestead");
    return probe(pre, expectWord(call(factory), isMade), {
      tx: { gasLimit: GAS_LIMIT },
      post: { [created]: isMade ? { code: "0x", balance: 1, storage: { 0: 1 } } : null },
    });
  });

stateTest("exact_gas")
  .description("The code is paid from the init code's own gas: exactly enough deploys it, and one less does not.")
  .validFrom("TangerineWhistle")
  .validBefore("EIP8037") // It charges for the code in state gas.
  .parametrize("shortfall", [0, 1])
  .define(({ pre, fork, createOpcode: opcode, shortfall }) => {
    const size = 100;
    const initcode = Op.RETURN(0, size);
    const needed = 2 * PUSH_GAS + memoryGas(size) + Gas.codeDepositByte * size - shortfall;
    const left = gasThatPassesOn(needed);
    const code = bytecode(
      Op.MSTORE(0, initcode.hex),
      opcode({ offset: 32 - initcode.length, size: initcode.length, initCodeSize: initcode.length }),
    );
    const factory = pre.deployContract({ code });
    const created = computeCreateAddress({ address: factory, nonce: 1, initcode, opcode });
    return probe(pre, expectWord(call(factory, { gas: code.gasCost(fork) + memoryGas(32) + left }), true), {
      post: { [created]: shortfall > 0 ? null : { code: repeatByte(0, size) }, [factory]: { nonce: 2 } },
    });
  });
