import type { Tracer } from "./context.js";
import type { Frame } from "./frame.js";
import { Halt, OUT_OF_GAS, STACK_OVERFLOW, STACK_UNDERFLOW } from "./halt.js";
import { type Instruction, instructionTable } from "./instruction-table.js";

/** The byte at the program counter. Code ends with an implied STOP. */
export function currentOpcode({ code, pc }: Frame): number {
  return pc < code.length ? (code[pc] as number) : 0;
}

/** Common failures end the frame directly, because a throw costs as much as a hundred instructions. */
function step(frame: Frame, instruction: Instruction): void {
  const { height } = frame;
  if (height < instruction.minHeight) frame.end(STACK_UNDERFLOW);
  else if (height > instruction.maxHeight) frame.end(STACK_OVERFLOW);
  else if (!frame.canPay(instruction.gas)) frame.end(OUT_OF_GAS);
  else {
    frame.charge(instruction.gas);
    frame.pc++;
    instruction.run(frame);
  }
}

/** Ends the frame with what was thrown, if that is a halt. */
export function endOnHalt(frame: Frame, thrown: unknown): void {
  if (!(thrown instanceof Halt)) throw thrown;
  frame.end(thrown);
}

/** Runs until the frame ends or starts a child, but `limit` instructions at most. Returns how many ran. */
export function interpret(frame: Frame, limit: number): number {
  const instructions = instructionTable(frame.rules);
  let steps = 0;
  try {
    for (; frame.running && steps < limit; steps++) step(frame, instructions[currentOpcode(frame)] as Instruction);
  } catch (thrown) {
    endOnHalt(frame, thrown);
  }
  return steps;
}

export function interpretTraced(frame: Frame, tracer: Tracer): void {
  while (frame.running) {
    tracer.beforeStep?.(frame);
    interpret(frame, 1);
    tracer.afterStep?.(frame);
  }
}
