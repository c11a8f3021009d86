/** Interprets code until it is hot, and from then on leaves its frames to `CompiledFrame`. */

import { wordCount } from "../../types/index.js";
import type { Frame } from "../evm/frame.js";
import { interpret } from "../evm/interpreter.js";
import { WORD_SIZE } from "../evm/memory.js";
import { CompiledFrame } from "./compiled-frame.js";
import { heap, heapArena, MEMORIES, STACKS } from "./heap.js";
import { compiledTier } from "./mode.js";
import { MAX_PROGRAM_SIZE } from "./program.js";

/** How much work code must have cost before it is worth cutting into blocks. Most tests never get there. */
const HOT_CODE_WORK = 10_000;
const STEPS_BETWEEN_CHECKS = 256;

/** Runs the frames of one transaction or system call. Only one at a time may hold the heap. */
export class Tier {
  /** Of the frames that have not ended, the deepest one whose code is hot. */
  private innermost: CompiledFrame | undefined = undefined;

  /** Takes the heap for an outermost frame that is about to run: first its call data, then its memory. */
  constructor({ message: { input }, memory }: Frame) {
    if (MEMORIES.start + input.length > MEMORIES.end) return;
    heap().bytes.set(input, MEMORIES.start);
    memory.placeIn(heapArena(), MEMORIES.start + WORD_SIZE * wordCount(input.length));
  }

  /** Runs the frame's code until it ends or starts a child. */
  run(frame: Frame): void {
    const compiled = this.innermost?.frame === frame ? this.innermost : this.interpretUntilHot(frame);
    if (compiled === undefined) return;
    compiled.run(compiledTier() === "always");
    this.innermost = frame.child ? compiled : compiled.outer;
  }

  private interpretUntilHot(frame: Frame): CompiledFrame | undefined {
    const { analysis, code, rules } = frame;
    const mode = compiledTier();
    const stackAddress = this.innermost?.stack.top ?? STACKS.start;
    const fits = code.length <= MAX_PROGRAM_SIZE && stackAddress + WORD_SIZE * rules.limits.stack <= STACKS.end;
    const canCompile = mode !== "off" && fits;
    while (frame.running && !(canCompile && (mode === "always" || analysis.work >= HOT_CODE_WORK))) {
      const steps = interpret(frame, STEPS_BETWEEN_CHECKS);
      analysis.work += steps;
    }
    return frame.running ? new CompiledFrame(frame, stackAddress, this.innermost) : undefined;
  }
}
