import { expectWord, Op, probe } from "evmfill";
import { instructionsOn, withOperands } from "../../frontier/opcodes/spec.js";
import { call, resultOf, returning, succeeds } from "../../helpers/index.js";
import { eip214, WRITING_INSTRUCTIONS } from "./spec.js";

const { stateTest } = eip214.validFrom("Byzantium");
const STATIC = { opcode: Op.STATICCALL };

stateTest("writing_instructions")
  .description("An instruction that writes halts a static frame, even where it would change nothing.")
  .parametrizeByFork("instruction", (fork) =>
    instructionsOn(fork).filter(({ name }) => WRITING_INSTRUCTIONS.includes(name)),
  )
  .define(({ pre, instruction }) => {
    const writer = pre.deployContract({ code: withOperands(instruction) });
    return probe(pre, [expectWord(call(writer, STATIC), false), expectWord(call(writer), true)]);
  });

stateTest("reading_instructions")
  .description("Every other instruction runs in a static frame.")
  .parametrizeByFork("instruction", (fork) =>
    instructionsOn(fork).filter(({ name }) => !WRITING_INSTRUCTIONS.includes(name)),
  )
  .define(({ pre, instruction }) => probe(pre, expectWord(succeeds(pre, withOperands(instruction), STATIC), true)));

stateTest("value")
  .description("A static frame may not CALL with value. It may CALLCODE with value, which moves nothing.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE])
  .parametrize("balance", [0, 1])
  .define(({ pre, opcode, balance }) => {
    const payer = pre.deployContract({ code: call(Op.ORIGIN, { opcode, value: 1 }), balance });
    return probe(pre, expectWord(call(payer, STATIC), opcode === Op.CALLCODE), { post: { [payer]: { balance } } });
  });

stateTest("is_inherited")
  .description("Every frame below a static one is static.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const middle = pre.deployContract({ code: returning(succeeds(pre, Op.SSTORE(0, 1), { opcode })) });
    return probe(pre, expectWord(resultOf(middle, STATIC), false));
  });

stateTest("outlasts_an_inner_staticcall")
  .description("A static frame stays static after a STATICCALL of its own has returned.")
  .define(({ pre }) =>
    probe(pre, expectWord(succeeds(pre, [succeeds(pre, Op.STOP, STATIC), Op.SSTORE(0, 1)], STATIC), false)),
  );

stateTest("only_the_value_counts")
  .description("A static frame may CALL with no value, whatever its other operands are.")
  .define(({ pre }) => {
    const code = call(Op.ORIGIN, { argsOffset: 1, argsSize: 1, retOffset: 1, retSize: 1 });
    return probe(pre, expectWord(succeeds(pre, code, STATIC), true));
  });
