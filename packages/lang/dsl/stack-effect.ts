import type { Opcode } from "../../forks/index.js";
import { decodeStackOperands, hasStackOperands, type Instruction } from "./instructions.js";

export interface StackEffect {
  readonly popped: number;
  readonly pushed: number;
  readonly minHeight: number;
  readonly maxHeight: number;
  readonly terminating: boolean;
}

const TERMINATORS = ["STOP", "RETURN", "REVERT", "INVALID"];

/** DUP, SWAP and their kin reach into the stack without taking anything from it. */
export function takesOperands({ name, execute }: Opcode): boolean {
  return execute !== undefined || !/^(DUP|SWAP|EXCHANGE)/.test(name);
}

function itemsNeeded({ name, pops }: Opcode, immediate: Uint8Array): number {
  if (!hasStackOperands(name)) return pops;
  const deepest = decodeStackOperands(name, immediate[0] ?? 0)?.at(-1) ?? 0;
  return name === "DUPN" ? deepest : deepest + 1;
}

/** Steps through the instructions in order, taking no jumps. Heights are counted from the height at the start. */
export function stackEffect(instructions: Iterable<Instruction>): StackEffect {
  let height = 0;
  let peak = 0;
  let popped = 0;
  let minHeight = 0;
  let last: Opcode | undefined;
  for (const { opcode, immediate } of instructions) {
    last = opcode;
    if (!opcode) continue;
    minHeight = Math.max(minHeight, itemsNeeded(opcode, immediate) - height);
    if (takesOperands(opcode)) popped = Math.max(popped, opcode.pops - height);
    height += opcode.pushes - opcode.pops;
    peak = Math.max(peak, height);
  }
  const terminating = last !== undefined && TERMINATORS.includes(last.name);
  return { popped, pushed: popped + height, minHeight, maxHeight: minHeight + peak, terminating };
}
