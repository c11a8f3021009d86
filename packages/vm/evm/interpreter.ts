import type { Tracer } from "./context.js";
import type { Frame } from "./frame.js";
import { Halt, STACK_OVERFLOW, STACK_UNDERFLOW } from "./halt.js";
import { type Instruction, instructionTable } from "./instruction-table.js";

/** The byte at the program counter. Code ends with an implied STOP. */
export function currentOpcode({ code, pc }: Frame): number {
  return pc < code.length ? (code[pc] as number) : 0;
}

function step(frame: Frame, table: readonly Instruction[]): void {
  const instruction = table[currentOpcode(frame)] as Instruction;
  const height = frame.stack.length;
  if (height < instruction.minHeight) throw STACK_UNDERFLOW;
  if (height > instruction.maxHeight) throw STACK_OVERFLOW;
  frame.charge(instruction.gas);
  frame.pc++;
  instruction.run(frame);
}

/** Ends the frame with what was thrown, if that is a halt. */
export function endOnHalt(frame: Frame, thrown: unknown): void {
  if (!(thrown instanceof Halt)) throw thrown;
  frame.end(thrown);
}

function interpretTraced(frame: Frame, table: readonly Instruction[], tracer: Tracer): void {
  while (frame.running) {
    tracer.beforeStep?.(frame);
    try {
      step(frame, table);
    } catch (thrown) {
      endOnHalt(frame, thrown);
    }
    tracer.afterStep?.(frame);
  }
}

/** Runs the frame's code until it ends or starts a child. */
export function interpret(frame: Frame): void {
  const table = instructionTable(frame.rules);
  const { tracer } = frame.context;
  if (tracer?.beforeStep || tracer?.afterStep) {
    interpretTraced(frame, table, tracer);
    return;
  }
  try {
    while (frame.running) step(frame, table);
  } catch (thrown) {
    endOnHalt(frame, thrown);
  }
}
