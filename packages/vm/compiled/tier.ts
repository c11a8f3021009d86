/** Has the reference interpret code until it is hot, and from then on leaves its frames to `CompiledFrame`. */

import type { Rules } from "../../forks/index.js";
import { wordCount } from "../../types/index.js";
import type { Frame } from "../evm/frame.js";
import { interpret } from "../evm/interpreter.js";
import { WORD_SIZE } from "../evm/memory.js";
import { CompiledFrame } from "./compiled-frame.js";
import { type Compilers, compilersFor } from "./compiler.js";
import { heap, heapArena, MEMORIES, STACKS } from "./heap.js";
import { type Machine, machine } from "./machine.js";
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
/** Moving a frame takes as long as this many steps. So code that ends sooner stays, however often it is called. */
const WORK_TO_MOVE = 6;
const STEPS_BETWEEN_CHECKS = 256;
/** An EIP's opcode puts the operands of its helpers on the stack, even if that is full. */
const SPARE_WORDS = 2;

let workNeeded = WORK_TO_BUILD;

interface Engine {
  readonly machine: Machine;
  readonly compilers: Compilers;
}

function startEngine(rules: Rules): Engine {
  workNeeded = WORK_TO_ENTER;
  machine().usePricesOf(rules);
  return { machine: machine(), compilers: compilersFor(rules) };
}

/** Runs the frames of one transaction or system call. Only one at a time may hold the heap. */
export class Tier {
  /** Of the frames that have not ended, the deepest one whose code is hot. */
  private innermost: CompiledFrame | undefined = undefined;
  /** The steps that the reference has taken. */
  private work = 0;
  private readonly mode = compiledTier();
  private engine: Engine | undefined = undefined;

  /** Takes the heap for an outermost frame that is about to run: first its call data, then its memory. */
  constructor({ message: { input }, memory }: Frame) {
    if (MEMORIES.start + input.length > MEMORIES.end) return;
    heap().bytes.set(input, MEMORIES.start);
    memory.placeIn(heapArena(), MEMORIES.start + WORD_SIZE * wordCount(input.length));
  }

  /** Runs the frame's code until it ends or starts a child. */
  run(frame: Frame): void {
    let compiled = this.innermost;
    if (compiled?.frame === frame) compiled.resume();
    else {
      compiled = this.interpretUntilHot(frame);
      if (compiled === undefined) return;
      compiled.run();
    }
    this.innermost = frame.child ? compiled : compiled.outer;
    // The registers must not keep a finished transaction alive.
    if (this.innermost === undefined && this.engine) this.engine.machine.bridge.running = undefined;
  }

  private interpretUntilHot(frame: Frame): CompiledFrame | undefined {
    const { analysis, code, rules } = frame;
    const { mode } = this;
    const stackAddress = this.innermost?.stack.top ?? STACKS.start;
    const stackEnd = stackAddress + WORD_SIZE * (rules.limits.stack + SPARE_WORDS);
    const canEnter = mode !== "off" && code.length <= MAX_PROGRAM_SIZE && stackEnd <= STACKS.end;
    while (frame.running) {
      const isHot = this.work >= workNeeded && analysis.work * BYTES_LOADED_PER_STEP > code.length;
      if (canEnter && (isHot || mode !== "auto")) {
        this.engine ??= startEngine(rules);
        return new CompiledFrame(frame, stackAddress, this.innermost, this.engine.machine, this.engine.compilers);
      }
      if (frame.pc === 0) analysis.work = Math.max(0, analysis.work) - WORK_TO_MOVE;
      // Some instructions add to the work themselves.
      const before = analysis.work;
      const steps = interpret(frame, STEPS_BETWEEN_CHECKS);
      analysis.work += steps;
      this.work += analysis.work - before;
    }
    return undefined;
  }
}
