import {
  acrossFork,
  computeCreateAddress,
  expectExactGas,
  expectGas,
  expectWord,
  Op,
  probe,
  push,
  While,
} from "evmfill";
import { STACK_LIMIT } from "../../frontier/opcodes/spec.js";
import {
  call,
  deployFactory,
  EDGE_WORDS,
  MAX_WORD,
  PUSH_GAS,
  resultOf,
  returning,
  succeeds,
} from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { byRule } from "../../helpers/sweeps.js";
import { CLZ_GAS, eip7939 } from "./spec.js";

const { stateTest, blockchainTest } = eip7939.validFrom("Osaka");

stateTest("edge_values")
  .description("CLZ counts the zeros above the highest set bit, and gives 256 for zero.")
  .parametrize(
    "words",
    byRule(EDGE_WORDS, (word) => (word === 0n ? "zero" : word < 2n ** 255n ? "within" : "top_bit")),
  )
  .checklist("opcode/test/out_of_bounds/verify/max")
  .define(({ pre, words }) =>
    probe(
      pre,
      words.map((word) => expectWord(Op.CLZ(word), word === 0n ? 256 : 256 - word.toString(2).length)),
    ),
  );

stateTest("every_bit")
  .description("The count is right for each highest bit, whether the bits below it are clear or set.")
  .parametrize("word", [2n ** 255n, MAX_WORD], { ids: ["clear_below", "set_below"] })
  .define(({ pre, word }) => {
    const [shift, matches] = [Op.MLOAD(0), Op.MLOAD(32)];
    const body = [
      Op.MSTORE(32, Op.ADD(matches, Op.EQ(Op.CLZ(Op.SHR(shift, word)), shift))),
      Op.MSTORE(0, Op.ADD(shift, 1)),
    ];
    return probe(pre, [While({ body, condition: Op.LT(shift, 256) }), expectWord(matches, 256)]);
  });

blockchainTest("activates")
  .description("CLZ halts up to the fork, and runs from it.")
  .validAtTransitionTo("Osaka")
  .checklist("opcode/test/fork_transition")
  .define(({ pre }) => acrossFork(pre, succeeds(pre, Op.CLZ(1)), { before: 0, after: 1 }));

stateTest("gas")
  .description("CLZ costs 5 gas, whatever its operand.")
  .parametrize("word", named({ zero: 0n, one: 1n, max: MAX_WORD }))
  .checklist([
    "opcode/test/gas_usage/normal",
    "opcode/test/gas_usage/extra_gas",
    "opcode/test/gas_usage/out_of_gas_execution",
  ])
  .define(({ pre, word }) =>
    probe(pre, [
      expectGas(Op.CLZ(word), CLZ_GAS),
      expectExactGas(pre.deployContract({ code: Op.CLZ(word) }), PUSH_GAS + CLZ_GAS),
    ]),
  );

stateTest("empty_stack")
  .description("CLZ halts without an operand.")
  .checklist([
    "opcode/test/stack_underflow",
    "opcode/test/stack_complex_operations/stack_heights/zero",
    "opcode/test/exceptional_abort",
  ])
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, Op.CLZ), false)));

stateTest("replaces_the_top")
  .description("CLZ replaces the top item and leaves the one below, up to a full stack.")
  .parametrize("height", [2, 3, STACK_LIMIT])
  .checklist([
    "opcode/test/stack_complex_operations/stack_heights/odd",
    "opcode/test/stack_complex_operations/stack_heights/even",
  ])
  .define(({ pre, height }) => {
    const code = [Op.PC.repeat(height - 2), push(1_000), Op.CLZ(1), returning(Op.ADD)];
    return probe(pre, expectWord(resultOf(pre.deployContract({ code })), 1_000 + 255));
  });

stateTest("of_its_own_result")
  .description("The count is a whole word, with nothing left of the operand in its high bits.")
  .define(({ pre }) => probe(pre, [expectWord(Op.CLZ(Op.CLZ(MAX_WORD)), 256), expectWord(Op.CLZ(Op.CLZ(0)), 247)]));

stateTest("has_no_immediate")
  .description("The byte after CLZ is an instruction, so a jump may land on it.")
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, [Op.JUMP(4), Op.CLZ, Op.JUMPDEST]), true)));

stateTest("in_a_call")
  .description("CLZ runs in every kind of call.")
  .withAllCallOpcodes()
  .checklist([
    "opcode/test/execution_context/call",
    "opcode/test/execution_context/callcode",
    "opcode/test/execution_context/delegatecall",
    "opcode/test/execution_context/staticcall",
  ])
  .define(({ pre, callOpcode: opcode }) =>
    probe(pre, expectWord(resultOf(pre.deployContract({ code: returning(Op.CLZ(1)) }), { opcode }), 255)),
  );

stateTest("in_delegated_code")
  .description("CLZ runs in the code that an account delegates to.")
  .checklist("opcode/test/execution_context/set_code")
  .define(({ pre }) => {
    const delegation = pre.deployContract({ code: returning(Op.CLZ(1)) });
    return probe(pre, expectWord(resultOf(pre.fundEoa({ delegation })), 255));
  });

const STORE_COUNT = Op.SSTORE(0, Op.CLZ(1));

stateTest("in_a_creating_transaction")
  .description("CLZ runs in a transaction's init code.")
  .checklist("opcode/test/execution_context/initcode/behavior/tx")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    return {
      tx: { sender, to: null, data: STORE_COUNT },
      post: { [computeCreateAddress({ address: sender })]: { storage: { 0: 255 } } },
    };
  });

stateTest("in_initcode")
  .description("CLZ runs in a contract's init code, also when an earlier run at that address was undone.")
  .withAllCreateOpcodes()
  .checklist([
    "opcode/test/execution_context/initcode/behavior",
    "opcode/test/execution_context/initcode/behavior/opcode",
    "opcode/test/execution_context/initcode/reentry",
  ])
  .define(({ pre, createOpcode: opcode }) => {
    const { factory, created } = deployFactory(pre, STORE_COUNT, { opcode });
    return probe(pre, [succeeds(pre, [call(factory), Op.REVERT(0, 0)]), expectWord(resultOf(factory), created)], {
      post: { [created]: { storage: { 0: 255 } } },
    });
  });
