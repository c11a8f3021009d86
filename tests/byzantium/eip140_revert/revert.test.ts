import { type Code, expectWord, Op, param, probe, push } from "evmfill";
import { call, create, extraGasOf, memoryGas, NO_RESULT, PATTERN, PUSH_GAS, resultOf } from "../../helpers/index.js";
import { eip140 } from "./spec.js";

const { stateTest } = eip140.validFrom("Byzantium");

stateTest("returns_data")
  .description("REVERT fails the call, and still fills the output buffer.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const callee = pre.deployContract({ code: [Op.MSTORE(0, PATTERN), Op.REVERT(0, 32)] });
    return probe(pre, [expectWord(call(callee, { opcode }), false), expectWord(resultOf(callee, { opcode }), PATTERN)]);
  });

stateTest("undoes_state")
  .description("REVERT undoes storage, value and logs.")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: [Op.SSTORE(0, 2), Op.LOG0(0, 0), Op.REVERT(0, 0)], storage: { 0: 1 } });
    return {
      tx: { sender: pre.fundEoa(), to, value: 1, expectedReceipt: { status: 0, logs: [] } },
      post: { [to]: { balance: 0, storage: { 0: 1 } } },
    };
  });

stateTest("keeps_gas")
  .description("REVERT costs only its memory, and leaves the rest of the gas. Short of gas or of operands, it halts.")
  .parametrize(
    ["code", "gasUsed"],
    [
      param([Op.REVERT(0, 0), 2 * PUSH_GAS], { id: "no_data" }),
      param([Op.REVERT(0, 33), 2 * PUSH_GAS + memoryGas(33)], { id: "two_words" }),
      param([Op.REVERT(0, 2 ** 20), 1_000], { id: "short_of_gas" }),
      param([[push(0), Op.REVERT], 1_000], { id: "one_operand" }),
    ],
  )
  .define(({ pre, code, gasUsed }) => {
    const run = (callee: Code) => call(pre.deployContract({ code: callee }), { gas: 1_000 });
    return probe(pre, expectWord(extraGasOf(run(code), run(Op.STOP)), gasUsed));
  });

stateTest("in_initcode")
  .description("Init code that reverts deploys nothing, and its data is the creator's return data.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) =>
    probe(pre, [expectWord(create(Op.REVERT(0, 5), { opcode }), 0), expectWord(Op.RETURNDATASIZE, 5)]),
  );

eip140
  .stateTest("before_the_fork")
  .description("Before Byzantium the byte halts, and returns nothing.")
  .validBefore("Byzantium")
  .define(({ pre }) => probe(pre, expectWord(resultOf(pre.deployContract({ code: Op.REVERT(0, 32) })), NO_RESULT)));
