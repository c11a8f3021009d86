import { extCall, label, Op, testGroup } from "evmfill";
import { looping } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("Byzantium");

benchmarkTest("jumpdest")
  .description("The cheapest opcode, and nothing else.")
  .define(() => looping(Op.JUMPDEST, { attackBlock: Op.JUMPDEST }));

benchmarkTest("jump")
  .description("Jumps to the next instruction, by a target that is worked out each time.")
  .define(() => looping(Op.JUMP, { attackBlock: [Op.JUMP(Op.ADD(Op.PC, 3)), Op.JUMPDEST] }));

benchmarkTest("jumpi")
  .description("The condition is known only at run time.")
  .parametrize("taken", [true, false])
  .define(({ taken }) =>
    looping(Op.JUMPI, { attackBlock: [Op.JUMPI(Op.ADD(Op.PC, 3), taken ? Op.CODESIZE : Op.CALLVALUE), Op.JUMPDEST] }),
  );

benchmarkTest("tight_loop")
  .description("The shortest loop that there is.")
  .parametrize("opcode", [Op.JUMP, Op.JUMPI])
  .define(({ pre, opcode }) => {
    const start = label("start");
    const code = [start.jumpdest, opcode === Op.JUMP ? Op.JUMP(start) : Op.JUMPI(start, Op.CODESIZE)];
    return { targetOpcode: opcode, tx: { to: pre.deployContract({ code }) } };
  });

benchmarkTest("scattered_jumps")
  .description("The gas left picks one of 1,024 targets, which defeats branch prediction.")
  .define(({ pre }) => {
    // Every entry takes 16 bytes.
    const entry = [Op.JUMPDEST, Op.JUMP(Op.AND(Op.MUL(Op.GAS, Op.GAS), Op.PUSH2(0x3ff0))), Op.STOP.repeat(7)];
    return { targetOpcode: Op.JUMP, tx: { to: pre.deployContract({ code: Array(1024).fill(entry) }) } };
  });

benchmarkTest("position")
  .description("Fills the stack with values that change at every step.")
  .parametrize("opcode", [Op.PC, Op.GAS])
  .define(({ opcode }) => ({ targetOpcode: opcode, codeGenerator: extCall({ attackBlock: opcode }) }));
