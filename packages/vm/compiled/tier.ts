/** Has the reference interpret code until it is hot, and from then on leaves its frames to `CompiledFrame`. */

import { wordCount } from "../../types/index.js";
import type { Frame } from "../evm/frame.js";
import { interpret } from "../evm/interpreter.js";
import { WORD_SIZE } from "../evm/memory.js";
import { CompiledFrame } from "./compiled-frame.js";
import { heap, heapArena, MEMORIES, STACKS } from "./heap.js";
import { compiledTier } from "./mode.js";
import { MAX_PROGRAM_SIZE } from "./program.js";

/**
 * In steps of the reference. Most tests end before they reach the first figure, and so never build the machine. Once it
 * is built, a transaction needs only the second.
 */
const WORK_TO_BUILD = 1024;
const WORK_TO_ENTER = 256;
/** One step takes as long as loading this many bytes of a program. */
const BYTES_LOADED_PER_STEP = 32;
/** Code that was slower in WebAssembly gets its next chance after this many steps. */
const WORK_TO_RETRY = 200_000;
const STEPS_BETWEEN_CHECKS = 256;

let workNeeded = WORK_TO_BUILD;

/** Runs the frames of one transaction or system call. Only one at a time may hold the heap. */
export class Tier {
  /** Of the frames that have not ended, the deepest one whose code is hot. */
  private innermost: CompiledFrame | undefined = undefined;
  /** The steps that the reference has taken. */
  private work = 0;

  /** Takes the heap for an outermost frame that is about to run: first its call data, then its memory. */
  constructor({ message: { input }, memory }: Frame) {
    if (MEMORIES.start + input.length > MEMORIES.end) return;
    heap().bytes.set(input, MEMORIES.start);
    memory.placeIn(heapArena(), MEMORIES.start + WORD_SIZE * wordCount(input.length));
  }

  /** Runs the frame's code until it ends or starts a child. */
  run(frame: Frame): void {
    while (frame.running) {
      const compiled = this.innermost?.frame === frame ? this.innermost : this.interpretUntilHot(frame);
      if (compiled === undefined) return;
      if (!compiled.run()) {
        frame.analysis.work = -WORK_TO_RETRY;
        frame.analysis.rememberImmediates();
      }
      this.innermost = frame.child ? compiled : compiled.outer;
    }
  }

  private interpretUntilHot(frame: Frame): CompiledFrame | undefined {
    const { analysis, code, rules } = frame;
    const mode = compiledTier();
    const stackAddress = this.innermost?.stack.top ?? STACKS.start;
    const fits = code.length <= MAX_PROGRAM_SIZE && stackAddress + WORD_SIZE * rules.limits.stack <= STACKS.end;
    const canEnter = mode !== "off" && fits;
    while (frame.running) {
      const isHot = this.work >= workNeeded && analysis.work * BYTES_LOADED_PER_STEP > code.length;
      if (canEnter && (isHot || mode !== "auto")) {
        workNeeded = WORK_TO_ENTER;
        return new CompiledFrame(frame, stackAddress, this.innermost);
      }
      // Some instructions add to the work themselves.
      const before = analysis.work;
      const steps = interpret(frame, STEPS_BETWEEN_CHECKS);
      analysis.work += steps;
      this.work += analysis.work - before;
    }
    return undefined;
  }
}
