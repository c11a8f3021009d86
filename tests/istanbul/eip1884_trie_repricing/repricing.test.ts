import { expectGas, expectWord, Op, probe } from "evmfill";
import { resultOf, returning } from "../../helpers/index.js";
import { BALANCE_GAS, EXTCODEHASH_GAS, eip1884, SLOAD_GAS } from "./spec.js";

const { stateTest } = eip1884.validFrom("Istanbul");

stateTest("repriced_instructions")
  .description("SLOAD costs 800 gas, and BALANCE and EXTCODEHASH 700.")
  .validBefore("EIP2929")
  .define(({ pre }) =>
    probe(pre, [
      expectGas(Op.SLOAD(0), SLOAD_GAS),
      expectGas(Op.BALANCE(0), BALANCE_GAS),
      expectGas(Op.EXTCODEHASH(0), EXTCODEHASH_GAS),
    ]),
  );

stateTest("selfbalance")
  .description("SELFBALANCE is the balance of the account that the code runs in.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const callee = pre.deployContract({ code: returning(Op.SELFBALANCE), balance: 100 });
    const runsHere = opcode === Op.CALLCODE || opcode === Op.DELEGATECALL;
    return probe(pre, expectWord(resultOf(callee, { opcode }), runsHere ? 12 : 100), { balance: 5, tx: { value: 7 } });
  });
