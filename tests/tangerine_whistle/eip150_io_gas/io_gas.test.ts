import { bytecode, expectExactGas, expectWord, Op, probe, push } from "evmfill";
import { NEW_ACCOUNT_GAS, withoutReservoir } from "../../amsterdam/eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import { MAX_WORD, memoryGas, PUSH_GAS, resultOf, returning, succeeds, toBytes } from "../../helpers/index.js";
import { allButOne64th, eip150, REPRICED, SELFDESTRUCT_NEW_ACCOUNT_GAS } from "./spec.js";

const { stateTest } = eip150;

stateTest("repriced_instructions")
  .description("Instructions that read the state cost more from this EIP on.")
  .validBefore("EIP1884")
  .parametrize(["name", "before", "after"], REPRICED, { ids: ([name]) => name })
  .define(({ pre, fork, name, before, after }) => {
    // All operands are zero, so the account that they name is made to exist.
    pre.fundAddress(toBytes(0, 20), 1);
    const operands = Op[name].poppedStackItems;
    const contract = pre.deployContract({ code: [push(0).repeat(operands), Op[name]] });
    return probe(pre, expectExactGas(contract, operands * PUSH_GAS + (fork.gte("TangerineWhistle") ? after : before)));
  });

stateTest("call_keeps_a_64th")
  .description("A call that asks for more gas than there is gets all but a 64th.")
  .validFrom("TangerineWhistle")
  .withAllCallOpcodes()
  .parametrize("gas", [2n ** 20n, 2n ** 64n, MAX_WORD], { ids: ["bit_20", "bit_64", "max"] })
  .define(({ pre, fork, callOpcode, gas }) => {
    const address = pre.deployContract({ code: returning(Op.GAS) });
    const request = callOpcode({ gas, address, retSize: 32, newMemorySize: 32 });
    const caller = pre.deployContract({ code: [request, Op.RETURN(0, 32)] });
    const left = 100_000;
    return probe(pre, expectWord(resultOf(caller, { gas: request.gasCost(fork) + left }), allButOne64th(left) - 2));
  });

stateTest("create_keeps_a_64th")
  .description("Init code gets all but a 64th of its creator's gas.")
  .validFrom("TangerineWhistle")
  .define(({ pre, fork }) => {
    const initcode = Op.LOG1(0, 0, Op.GAS);
    const setUp = Op.MSTORE(0, initcode.hex);
    const creation = Op.CREATE({ offset: 32 - initcode.length, size: initcode.length, initCodeSize: initcode.length });
    const code = bytecode(setUp, creation);
    const left = 100_000;
    const gas = code.gasCost(fork) - code.stateGasCost(fork) + memoryGas(32) + left;
    return probe(pre, expectWord(succeeds(pre, code, { gas }), true), {
      tx: { expectedReceipt: { logs: [{ topics: [allButOne64th(left) - 2] }] } },
    });
  });

stateTest("call_asks_for_too_much")
  .description("Before the EIP, a call that asks for more gas than there is halts its caller.")
  .validBefore("TangerineWhistle")
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, Op.CALL({ gas: Op.GAS, address: Op.ORIGIN })), false)));

stateTest("selfdestruct_to_new_account")
  .description(
    "A SELFDESTRUCT that makes its beneficiary's account costs 25,000 gas more, or under EIP-8037 its write and state gas.",
  )
  .validFrom("TangerineWhistle")
  .define(({ pre, fork }) => {
    const code = Op.SELFDESTRUCT(pre.nonexistentAccount());
    const gas = fork.isEipEnabled("EIP8037") ? ACCOUNT_WRITE + NEW_ACCOUNT_GAS : SELFDESTRUCT_NEW_ACCOUNT_GAS;
    return probe(
      pre,
      expectExactGas(pre.deployContract({ code, balance: 1 }), code.gasCost(fork) + gas),
      withoutReservoir(fork),
    );
  });
