import { expectExactGas, expectWord, Macros, Op, param, probe } from "evmfill";
import { PAY_BYTE } from "../../drafts/eip5920_pay/spec.js";
import { PUSH_GAS, range, succeeds, toBytes } from "../../helpers/index.js";
import { byRule } from "../../helpers/sweeps.js";
import {
  INSTRUCTIONS,
  type Instruction,
  instructionsOn,
  OTHER_BYTES,
  STACK_LIMIT,
  withOperands,
  yellowPaper,
} from "./spec.js";

const { stateTest } = yellowPaper;

stateTest("exact_gas")
  .description("Each instruction of fixed cost runs on exactly its gas, and not on one less.")
  .parametrizeByFork("instruction", (fork) =>
    instructionsOn(fork).filter(
      ({ name, gas }) => gas !== undefined && !(name === "BLOCKHASH" && fork.isEipEnabled("EIP7709")),
    ),
  )
  .define(({ pre, instruction }) => {
    // The JUMPDEST gives STOP a cost to fall short of. JUMP lands on one.
    const code = [instruction.name === "JUMP" ? [] : Op.JUMPDEST, withOperands(instruction)];
    const gas = 1 + instruction.pops * PUSH_GAS + (instruction.gas ?? 0);
    return probe(pre, expectExactGas(pre.deployContract({ code }), gas));
  });

stateTest("stack_underflow")
  .description("Each instruction runs with all of its operands, and halts with one fewer.")
  .parametrizeByFork("instruction", (fork) => instructionsOn(fork).filter(({ pops }) => pops > 0))
  .define(({ pre, instruction }) =>
    probe(pre, [
      expectWord(succeeds(pre, withOperands(instruction)), true, "all operands"),
      // The push makes up for a missing item, or else the STOP after it could fail in the instruction's place.
      expectWord(succeeds(pre, [withOperands(instruction, instruction.pops - 1), Op.PUSH1(0)]), false, "one fewer"),
    ]),
  );

stateTest("stack_overflow")
  .description("Each instruction that grows the stack may fill it, and halts when it is full.")
  .parametrizeByFork("instruction", (fork) => instructionsOn(fork).filter(({ pops, pushes }) => pushes > pops))
  .define(({ pre, instruction }) => {
    // The POPs are a push's data, and then make room. A STOP on too high a stack could fail in the instruction's place.
    const onStackOf = (height: number) =>
      succeeds(pre, [Op.PC.repeat(height), Uint8Array.of(instruction.byte), Op.POP.repeat(33)]);
    return probe(pre, [expectWord(onStackOf(STACK_LIMIT - 1), true), expectWord(onStackOf(STACK_LIMIT), false)]);
  });

stateTest("full_stack")
  .description("Each instruction that does not grow the stack runs when it is full.")
  .parametrizeByFork("instruction", (fork) => instructionsOn(fork).filter(({ pops, pushes }) => pushes <= pops))
  .define(({ pre, instruction }) => {
    const below = Op.PC.repeat(STACK_LIMIT - instruction.pops);
    const code = instruction.name === "JUMP" ? [Op.JUMP(below.length + 4), Op.JUMPDEST] : withOperands(instruction);
    return probe(pre, expectWord(succeeds(pre, [below, code]), true));
  });

stateTest("before_its_fork")
  .description("An instruction halts on every fork before its own.")
  .validBefore("Amsterdam") // No instruction is newer.
  .parametrizeByFork("instruction", (fork) => INSTRUCTIONS.filter(({ since }) => !fork.gte(since)))
  .define(({ pre, instruction }) => probe(pre, expectWord(succeeds(pre, withOperands(instruction)), false)));

stateTest("undefined_bytes")
  .description("Every byte that is no instruction halts, however many operands it is given.")
  .define(({ pre, fork }) => {
    const defined = new Set(instructionsOn(fork).map(({ byte }) => byte));
    for (const [byte, since] of OTHER_BYTES) if (fork.gte(since)) defined.add(byte);
    if (fork.isEipEnabled("EIP5920")) defined.add(PAY_BYTE);
    const steps = range(0, 255)
      .filter((byte) => !defined.has(byte))
      .map((byte) =>
        expectWord(succeeds(pre, [Op.PC.repeat(7), Uint8Array.of(byte)], { gas: 50_000 }), false, toBytes(byte, 1)),
      );
    return probe(pre, steps);
  });

stateTest("halt_uses_all_gas")
  .description("An exceptional halt undoes the frame's writes and uses all of its gas.")
  .parametrize("fault", [
    param(Op.INVALID, { id: "invalid" }),
    param(Op.POP, { id: "underflow" }),
    param(Op.JUMP(0), { id: "bad_jump" }),
    param(Macros.OOG, { id: "out_of_gas" }),
  ])
  .define(({ pre, fault }) => {
    const to = pre.deployContract({ code: [Op.SSTORE(0, 2), fault], storage: { 0: 1 } });
    return {
      tx: { sender: pre.fundEoa(), to, gasLimit: 100_000, expectedReceipt: { gasUsed: 100_000 } },
      post: { [to]: { storage: { 0: 1 } } },
    };
  });

const ENDS_THE_FRAME = ["STOP", "RETURN", "SELFDESTRUCT"];

function shapeOf({ name, pops, pushes }: Instruction): string {
  return /^(PUSH|DUP|SWAP)/.exec(name)?.[0] ?? `pops_${pops}_pushes_${pushes}`;
}

stateTest("stack_height_afterwards")
  .description("Each instruction leaves exactly its results: they can be popped, and no more.")
  .parametrizeByFork("instructions", (fork) =>
    byRule(
      instructionsOn(fork).filter(({ name }) => !ENDS_THE_FRAME.includes(name)),
      shapeOf,
    ),
  )
  .define(({ pre, instructions }) =>
    probe(
      pre,
      instructions.map((instruction) => {
        const { name, pushes } = instruction;
        const data = Op.STOP.repeat(name.startsWith("PUSH") ? instruction.byte - Op.PUSH0.byte : 0);
        const popping = (count: number) =>
          succeeds(pre, [withOperands(instruction), data, Op.POP.repeat(count)], { gas: 300_000 });
        return [expectWord(popping(pushes), true, name), expectWord(popping(pushes + 1), false, name)];
      }),
    ),
  );
