import type { Frame } from "../evm/frame.js";
import { type Instruction, instructionTable } from "../evm/instruction-table.js";
import { currentOpcode, endOnHalt, step } from "../evm/interpreter.js";
import { WORD_SIZE } from "../evm/memory.js";
import type { Bridge } from "./bridge.js";
import type { Compiler } from "./compiler.js";

/**
 * The stack of a frame that runs in WebAssembly. Its bottom lies in the heap, from `base` up to `top`, and the rest in
 * `frame.stack`. Converting a word is dear, so each stays where it is until the other side needs it.
 */
export class SplitStack {
  private wordsInHeap = 0;
  /** Counts the words that have changed sides. */
  conversions = 0;

  constructor(
    private readonly frame: Frame,
    private readonly bridge: Bridge,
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
    const { frame, bridge } = this;
    this.wordsInHeap += frame.stack.length;
    this.conversions += frame.stack.length;
    for (let address = this.top - WORD_SIZE; frame.stack.length > 0; address -= WORD_SIZE) {
      bridge.writeWord(address, frame.pop());
    }
  }

  /** Moves the top `count` words out of the heap, into `frame.stack`, which must be empty. */
  lift(count = this.wordsInHeap): void {
    const { bridge, frame } = this;
    this.wordsInHeap -= count;
    this.conversions += count;
    const { top } = this;
    for (let index = 0; index < count; index++) frame.push(bridge.readWord(top + WORD_SIZE * index));
  }

  /**
   * Has the reference run one instruction. It takes `frame.stack` for the whole stack, so it is first handed the
   * operands, or all words if it may reach further or is about to underflow or overflow.
   */
  step({ reachesAnyDepth }: Compiler): void {
    const { frame, wordsInHeap } = this;
    const opcode = currentOpcode(frame);
    const instruction = instructionTable(frame.rules)[opcode] as Instruction;
    const { minHeight, maxHeight } = instruction;
    const needsAll = reachesAnyDepth[opcode] || wordsInHeap < minHeight || wordsInHeap > maxHeight;
    this.lift(needsAll ? wordsInHeap : minHeight);
    try {
      step(frame, instruction);
    } catch (thrown) {
      endOnHalt(frame, thrown);
    }
  }
}
