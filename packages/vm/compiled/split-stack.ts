import { decodeStackDepth, decodeStackPair, OPCODES } from "../../forks/index.js";
import type { Frame } from "../evm/frame.js";
import { type Instruction, instructionTable } from "../evm/instruction-table.js";
import { currentOpcode, endOnHalt, step } from "../evm/interpreter.js";
import { WORD_SIZE } from "../evm/memory.js";
import type { Machine } from "./machine.js";

const [DUPN, SWAPN, EXCHANGE] = [OPCODES.DUPN.byte, OPCODES.SWAPN.byte, OPCODES.EXCHANGE.byte];

/** How many words an opcode of EIP-8024 reaches, which its immediate says. Zero for any other opcode. */
function reachOfImmediate({ code, pc }: Frame, opcode: number): number {
  if (opcode === DUPN || opcode === SWAPN) return (decodeStackDepth(code[pc + 1] ?? 0) ?? 0) + 1;
  return opcode === EXCHANGE ? (decodeStackPair(code[pc + 1] ?? 0)?.[1] ?? 0) + 1 : 0;
}

/**
 * The stack of a frame that compiled code runs. Its bottom lies in the heap, from `base` up to `top`, and the rest in
 * `frame.stack`. Converting a word is dear, so each stays where it is until the other side needs it.
 */
export class SplitStack {
  private wordsInHeap = 0;

  constructor(
    private readonly frame: Frame,
    private readonly machine: Machine,
    readonly base: number,
  ) {}

  get top(): number {
    return this.base + WORD_SIZE * this.wordsInHeap;
  }

  set top(address: number) {
    this.wordsInHeap = ((address - this.base) / WORD_SIZE) | 0;
  }

  /** Moves all of `frame.stack` into the heap. */
  lower(): void {
    const { frame, machine } = this;
    this.wordsInHeap += frame.stack.length;
    for (let address = this.top - WORD_SIZE; frame.stack.length > 0; address -= WORD_SIZE) {
      machine.writeWord(address, frame.pop());
    }
  }

  /** Moves the top `count` words out of the heap, to the bottom of `frame.stack`. */
  private lift(count: number): void {
    const { machine } = this;
    const { stack } = this.frame;
    const kept = stack.length;
    this.wordsInHeap -= count;
    const { top } = this;
    for (let index = 0; index < count; index++) stack.push(0n);
    for (let index = kept - 1; index >= 0; index--) stack[index + count] = stack[index] as bigint;
    for (let index = 0; index < count; index++) stack[index] = machine.readWord(top + WORD_SIZE * index);
  }

  /**
   * Interprets up to `limit` instructions. The interpreter takes `frame.stack` for the whole stack, so each is first
   * handed the words that it reaches, or all of them if it is about to underflow or overflow.
   */
  interpret(limit: number): void {
    const { frame } = this;
    const instructions = instructionTable(frame.rules);
    try {
      for (let steps = 0; frame.running && steps < limit; steps++) {
        const opcode = currentOpcode(frame);
        const instruction = instructions[opcode] as Instruction;
        if (this.wordsInHeap > 0) this.liftFor(opcode, instruction);
        step(frame, instruction);
      }
    } catch (thrown) {
      endOnHalt(frame, thrown);
    }
  }

  private liftFor(opcode: number, { minHeight, maxHeight }: Instruction): void {
    const inHeap = this.wordsInHeap;
    const lifted = this.frame.stack.length;
    // DUPN is the first of the three opcodes whose reach varies.
    const missing = (opcode < DUPN ? minHeight : Math.max(minHeight, reachOfImmediate(this.frame, opcode))) - lifted;
    if (inHeap + lifted > maxHeight) this.lift(inHeap);
    else if (missing > 0) this.lift(Math.min(missing, inHeap));
  }
}
