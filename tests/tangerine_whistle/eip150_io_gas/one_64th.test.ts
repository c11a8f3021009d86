import { type Address, type Bytecode, bytecode, expectGas, expectWord, type Fork, Op, type Pre, probe } from "evmfill";
import { Gas } from "../../frontier/opcodes/spec.js";
import { MAX_WORD, memoryGas, resultOf, returning, succeeds } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { allButOne64th, eip150 } from "./spec.js";

const { stateTest } = eip150.validFrom("TangerineWhistle");

/** What GAS and POP cost. */
const BASE_GAS = 2;
const LEFT = 100_000;
const OUTPUT = { retSize: 32, newMemorySize: 32 };

/** Leaves the gas that a callee starts with, when `left` remains once its caller has paid for the request. */
function gasPassedOn(pre: Pre, fork: Fork, left: number, requestTo: (address: Address) => Bytecode): Bytecode {
  const request = requestTo(pre.deployContract({ code: returning(Op.GAS) }));
  const caller = pre.deployContract({ code: [request, Op.RETURN(0, 32)], balance: 1 });
  return Op.ADD(resultOf(caller, { gas: request.gasCost(fork) + left }), BASE_GAS);
}

stateTest("request_near_the_most")
  .description("A request is granted in full up to all but a 64th, and cut to that from one more.")
  .withAllCallOpcodes()
  .parametrize("excess", [-1, 0, 1])
  .define(({ pre, fork, callOpcode, excess }) => {
    const most = allButOne64th(LEFT);
    const passed = gasPassedOn(pre, fork, LEFT, (address) => callOpcode({ gas: most + excess, address, ...OUTPUT }));
    return probe(pre, expectWord(passed, most + Math.min(excess, 0)));
  });

stateTest("rounding")
  .description("The 64th that stays behind is rounded down.")
  .parametrize("left", [64 * 100 - 1, 64 * 100, 64 * 100 + 1])
  .define(({ pre, fork, left }) => {
    const passed = gasPassedOn(pre, fork, left, (address) => Op.CALL({ gas: MAX_WORD, address, ...OUTPUT }));
    return probe(pre, expectWord(passed, allButOne64th(left)));
  });

stateTest("wide_request")
  .description("A request does not shrink to its low bits, or turn negative.")
  .parametrize(
    "gas",
    named({ bit_32: 2n ** 32n + 50n, bit_63: 2n ** 63n, ones_64: 2n ** 64n - 1n, bit_64: 2n ** 64n + 50n }),
  )
  .define(({ pre, fork, gas }) => {
    const passed = gasPassedOn(pre, fork, LEFT, (address) => Op.CALL({ gas, address, ...OUTPUT }));
    return probe(pre, expectWord(passed, allButOne64th(LEFT)));
  });

stateTest("after_the_price_of_value")
  .description("The 64th is taken once the transfer is paid for, and the stipend comes on top.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE])
  .define(({ pre, fork, opcode }) => {
    const passed = gasPassedOn(pre, fork, LEFT, (address) =>
      opcode({ gas: MAX_WORD, address, value: 1, valueTransfer: true, ...OUTPUT }),
    );
    return probe(pre, expectWord(passed, allButOne64th(LEFT) + Gas.callStipend));
  });

stateTest("after_the_price_of_memory")
  .description("The 64th is taken once the call's memory is paid for.")
  .withAllCallOpcodes()
  .define(({ pre, fork, callOpcode }) => {
    const size = 2 ** 16;
    const passed = gasPassedOn(pre, fork, LEFT + memoryGas(size), (address) =>
      callOpcode({ gas: MAX_WORD, address, argsSize: size, retSize: 32 }),
    );
    return probe(pre, expectWord(passed, allButOne64th(LEFT)));
  });

stateTest("at_every_depth")
  .description("Each frame keeps a 64th of its own gas.")
  .define(({ pre, fork }) => {
    const request = (address: Address) => Op.CALL({ gas: MAX_WORD, address, ...OUTPUT });
    const inner = request(pre.deployContract({ code: [returning(Op.GAS), Op.STOP] }));
    const middle = pre.deployContract({ code: [inner, Op.RETURN(0, 32)] });
    const passed = gasPassedOn(pre, fork, LEFT, () => request(middle));
    return probe(pre, expectWord(passed, allButOne64th(allButOne64th(LEFT) - inner.gasCost(fork))));
  });

stateTest("caller_goes_on")
  .description("A callee that halts takes all that it was given, and its caller goes on with the 64th.")
  .withAllCallOpcodes()
  .define(({ pre, fork, callOpcode }) => {
    const request = callOpcode({ gas: MAX_WORD, address: pre.deployContract({ code: Op.INVALID }) });
    const caller = pre.deployContract({ code: [request, returning(Op.GAS)] });
    const kept = LEFT - allButOne64th(LEFT);
    return probe(pre, expectWord(resultOf(caller, { gas: request.gasCost(fork) + LEFT }), kept - BASE_GAS));
  });

stateTest("creator_goes_on")
  .description("Init code that halts takes all that it was given, and its creator goes on with the 64th.")
  .withAllCreateOpcodes()
  .define(({ pre, fork, createOpcode }) => {
    const creation = bytecode(Op.MSTORE8(0, Op.INVALID.byte), createOpcode({ size: 1, initCodeSize: 1 }));
    const creator = pre.deployContract({ code: [creation, returning(Op.GAS)] });
    const gas = creation.gasCost(fork) - creation.stateGasCost(fork) + memoryGas(32) + LEFT;
    return probe(pre, expectWord(resultOf(creator, { gas }), LEFT - allButOne64th(LEFT) - BASE_GAS));
  });

stateTest("nothing_left")
  .description("A caller that can just pay for the call makes it with no gas, whatever it asks for.")
  .withAllCallOpcodes()
  .define(({ pre, fork, callOpcode }) => {
    const request = callOpcode({ gas: MAX_WORD, address: pre.deployContract({ code: Op.STOP }) });
    const gas = request.gasCost(fork);
    return probe(pre, [
      expectWord(succeeds(pre, request, { gas: gas - 1 }), false, "one gas short"),
      expectWord(succeeds(pre, request, { gas }), true, "exact gas"),
    ]);
  });

eip150
  .stateTest("repriced_delegatecall")
  .description("DELEGATECALL costs 700 gas, where it cost 40.")
  .validFrom("Homestead")
  .validBefore("EIP2929")
  .define(({ pre, fork }) =>
    probe(pre, expectGas(Op.DELEGATECALL({ gas: 0, address: Op.ORIGIN }), fork.gte("TangerineWhistle") ? 700 : 40)),
  );
