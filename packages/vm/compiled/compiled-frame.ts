/** Runs a frame in WebAssembly, and has the reference interpreter take the steps that it refuses. */

import { InputError } from "../../support/index.js";
import type { Frame } from "../evm/frame.js";
import { INVALID_JUMP, OUT_OF_GAS, RETURN_DATA_OUT_OF_BOUNDS } from "../evm/halt.js";
import { WORD_SIZE } from "../evm/memory.js";
import { bridge } from "./bridge.js";
import { type Compilers, compilersFor, MEMORY_ROOM } from "./compiler.js";
import { heapArena, MEMORIES } from "./heap.js";
import { REGISTER } from "./layout.js";
import { machine, STEPS_PER_SAMPLE } from "./machine.js";
import { type Program, programOf } from "./program.js";
import * as outcomes from "./registers.js";
import { SplitStack } from "./split-stack.js";

/** What the hand-overs cost, as the gas of plain instructions that the reference runs in the same time. */
const COST = { frame: 15, entry: 10, conversion: 3 };
const MAX_CREDIT = 4000;
/** A deep stack that is carried over once says nothing about the code. */
const MAX_LOSS = 100;

/** A frame whose code is hot, with what WebAssembly needs to know of it. */
export class CompiledFrame {
  private readonly machine = machine();
  private readonly bridge = bridge();
  private readonly arena = heapArena();
  private readonly compilers: Compilers;
  private readonly inputAddress: number;
  private program: Program;
  readonly stack: SplitStack;

  /** @param outer The nearest such frame among its callers. */
  constructor(
    readonly frame: Frame,
    stackAddress: number,
    readonly outer: CompiledFrame | undefined,
  ) {
    this.stack = new SplitStack(frame, this.bridge, stackAddress);
    this.compilers = outer?.compilers ?? compilersFor(frame.rules);
    const compiler = this.isBounded() ? this.compilers.bounded : this.compilers.unbounded();
    this.program = programOf(frame.analysis, compiler, this.machine);
    this.program.credit -= COST.frame;
    // A callee's call data lies in its caller's memory.
    this.inputAddress = frame.parent === undefined ? MEMORIES.start : frame.message.input.byteOffset;
    this.machine.usePricesOf(frame.rules);
  }

  private isBounded(): boolean {
    const { gas, excess, memory, returnData } = this.frame;
    const fits = memory.roomIn(this.arena) >= MEMORY_ROOM && returnData.length <= MEMORY_ROOM;
    return fits && gas < this.compilers.gasBound && excess === 0n;
  }

  private loadProgram(): void {
    const { compilers, machine } = this;
    if (this.program.compiler === compilers.bounded && !this.isBounded()) {
      this.program = programOf(this.frame.analysis, compilers.unbounded(), machine);
    }
    if (this.program.generation !== machine.generation) this.program.load();
  }

  private loadRegisters(): void {
    const { frame, bridge, stack } = this;
    const { memory } = frame;
    const registers = bridge.words32;
    stack.lower();
    frame.topUp();
    bridge.gas = frame.gas;
    registers[REGISTER.stackBase / 4] = stack.base;
    registers[REGISTER.stackTop / 4] = stack.top;
    registers[REGISTER.stackLimit / 4] = stack.base + WORD_SIZE * frame.rules.limits.stack;
    registers[REGISTER.memory / 4] = memory.start;
    registers[REGISTER.memorySize / 4] = memory.size;
    registers[REGISTER.code / 4] = this.program.address;
    registers[REGISTER.codeSize / 4] = frame.code.length;
    registers[REGISTER.input / 4] = this.inputAddress;
    registers[REGISTER.inputSize / 4] = frame.message.input.length;
    registers[REGISTER.returnDataSize / 4] = frame.returnData.length;
  }

  /** Runs WebAssembly until it stops, which leaves the whole stack in the heap. Returns the flag of its outcome. */
  private enter(): number {
    this.loadProgram();
    this.loadRegisters();
    const { frame, bridge, program, stack } = this;
    // An EIP's opcode may have moved anywhere past the end of the code.
    if (frame.pc >= frame.code.length) return outcomes.REFUSED;
    const gasBefore = frame.gas;
    bridge.frame = frame;
    const outcome = this.machine.interpret(program.address + frame.pc);
    bridge.frame = undefined;
    frame.gas = bridge.gas;
    stack.top = bridge.words32[REGISTER.stackTop / 4] as number;
    if (program.compiler === this.compilers.bounded)
      frame.memory.size = bridge.words32[REGISTER.memorySize / 4] as number;
    frame.pc = (outcome & outcomes.ADDRESS_MASK) - program.address;
    const gain = gasBefore - frame.gas - COST.entry - COST.conversion * stack.conversions;
    program.credit = Math.min(program.credit + Math.max(gain, -MAX_LOSS), MAX_CREDIT);
    stack.conversions = 0;
    return outcome & ~outcomes.ADDRESS_MASK;
  }

  private sample(): void {
    this.bridge.words32[REGISTER.steps / 4] = STEPS_PER_SAMPLE;
    this.program.sample(this.frame.pc, () => {
      let gas = 0;
      for (let frame: Frame | undefined = this.frame; frame; frame = frame.parent) gas += frame.gas;
      return gas;
    });
  }

  private fail(flag: number): void {
    const { frame } = this;
    if (flag !== outcomes.OUT_OF_GAS) frame.end(flag === outcomes.BAD_JUMP ? INVALID_JUMP : RETURN_DATA_OUT_OF_BOUNDS);
    else if (frame.excess === 0n) frame.end(OUT_OF_GAS);
    // WebAssembly sees only `frame.gas`, which takes absurd prices to use up while there is more.
    else throw new InputError("the fork's prices spend 2^51 gas in one stretch of code, past what this VM can execute");
  }

  /**
   * Runs until the frame ends or starts a child. Returns false sooner if the code hands over so often that the reference
   * alone is faster, and then leaves the whole stack in `frame.stack`.
   */
  run(): boolean {
    const { frame, stack } = this;
    while (frame.running) {
      const flag = this.enter();
      const { program } = this;
      if (flag === outcomes.PAUSED) this.sample();
      else if (flag !== outcomes.REFUSED) this.fail(flag);
      else if (program.credit < -MAX_CREDIT && program.mode === "auto") {
        program.credit = 0;
        stack.lift();
        return false;
      } else if (program.mode !== "always" || !program.compileAt(frame.pc)) stack.step(program.compiler);
    }
    return true;
  }
}
