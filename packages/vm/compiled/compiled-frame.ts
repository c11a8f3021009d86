/** Runs a frame in WebAssembly, and has the reference interpreter take the steps that it refuses. */

import { InputError } from "../../support/index.js";
import type { Frame } from "../evm/frame.js";
import { INVALID_JUMP, OUT_OF_GAS, RETURN_DATA_OUT_OF_BOUNDS } from "../evm/halt.js";
import { interpret } from "../evm/interpreter.js";
import { WORD_SIZE } from "../evm/memory.js";
import { type Compilers, MEMORY_ROOM } from "./compiler.js";
import { MEMORIES, RETURN_DATA } from "./heap.js";
import { HeapStack } from "./heap-stack.js";
import { REFUSING_ENTRY } from "./interpreter.js";
import { Register } from "./layout.js";
import { type Machine, STEPS_PER_SAMPLE } from "./machine.js";
import { type Program, programOf } from "./program.js";
import * as outcomes from "./registers.js";

/** A frame whose code is hot, with what WebAssembly needs to know of it. */
export class CompiledFrame {
  private program: Program;
  readonly stack: HeapStack;

  /** @param outer The nearest such frame among its callers. */
  constructor(
    readonly frame: Frame,
    stackAddress: number,
    readonly outer: CompiledFrame | undefined,
    private readonly machine: Machine,
    private readonly compilers: Compilers,
  ) {
    this.stack = new HeapStack(machine.bridge, stackAddress);
    frame.moveStackTo(this.stack);
    const isBounded = this.isBounded() && this.isInputInHeap();
    this.program = programOf(frame.analysis, isBounded ? compilers.bounded : compilers.unbounded(), machine);
  }

  /** A callee's call data lies in its caller's memory, unless an EIP's opcode has made the call. */
  private isInputInHeap(): boolean {
    const { parent, message } = this.frame;
    return !parent || message.input.length === 0 || message.input.buffer === this.machine.arena.buffer;
  }

  /** Only a child can make this false: without one, the frame gets no return data, and no gas but what it has spilled. */
  private isBounded(): boolean {
    const { gas, spilled, excess, memory, returnData } = this.frame;
    const fits = memory.roomIn(this.machine.arena) >= MEMORY_ROOM && returnData.length <= RETURN_DATA.size;
    return fits && gas + spilled < this.compilers.gasBound && excess === 0n;
  }

  /** Sets the registers that hold until another frame runs, or the program is loaded again. */
  private takeRegisters(): void {
    const { frame, stack } = this;
    const { bridge } = this.machine;
    const { registers } = bridge;
    const { input } = frame.message;
    registers.setInt32(Register.stackBase, stack.base, true);
    registers.setInt32(Register.stackLimit, stack.base + WORD_SIZE * frame.rules.limits.stack, true);
    registers.setInt32(Register.memory, frame.memory.start, true);
    registers.setInt32(Register.code, this.program.address, true);
    registers.setInt32(Register.codeSize, frame.code.length, true);
    registers.setInt32(Register.input, frame.parent && input.length > 0 ? input.byteOffset : MEMORIES.start, true);
    registers.setInt32(Register.inputSize, input.length, true);
    registers.setInt32(Register.hasReturnData, 0, true);
    bridge.running = this;
  }

  /** Runs WebAssembly until it stops, and returns the flag of its outcome. */
  private enter(): number {
    const { frame, machine, program, stack } = this;
    const { bridge } = machine;
    const { registers } = bridge;
    const { isBounded } = program.compiler;
    if (bridge.running !== this) this.takeRegisters();
    if (!isBounded) frame.topUp();
    bridge.gas = frame.gas;
    registers.setInt32(Register.stackTop, stack.top, true);
    registers.setInt32(Register.memorySize, frame.memory.size, true);
    registers.setInt32(Register.returnDataSize, frame.returnData.length, true);
    const outcome = machine.interpret(program.address + frame.pc);
    frame.gas = bridge.gas;
    stack.top = registers.getInt32(Register.stackTop, true);
    if (isBounded) frame.memory.size = registers.getInt32(Register.memorySize, true);
    frame.pc = (outcome & outcomes.ADDRESS_MASK) - program.address;
    return outcome & ~outcomes.ADDRESS_MASK;
  }

  private sample(): void {
    this.machine.bridge.registers.setInt32(Register.steps, STEPS_PER_SAMPLE, true);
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

  /** Runs until the frame ends or starts a child. */
  run(): void {
    const { frame, machine, program } = this;
    while (frame.running) {
      if (program.generation !== machine.generation) {
        program.load();
        machine.bridge.running = undefined;
      }
      // An EIP's opcode may have moved anywhere past the end of the code.
      const wouldRefuse =
        frame.pc >= frame.code.length || machine.entries[program.address + frame.pc] === REFUSING_ENTRY;
      const flag = wouldRefuse ? outcomes.REFUSED : this.enter();
      if (flag === outcomes.PAUSED) this.sample();
      else if (flag !== outcomes.REFUSED) this.fail(flag);
      else if (program.mode !== "always" || !program.compileAt(frame.pc)) interpret(frame, 1);
    }
  }

  /** As `run`, after a child has ended. */
  resume(): void {
    const { machine } = this;
    if (this.program.compiler.isBounded && !this.isBounded()) {
      this.program = programOf(this.frame.analysis, this.compilers.unbounded(), machine);
      machine.bridge.running = undefined;
    }
    machine.bridge.registers.setInt32(Register.hasReturnData, 0, true);
    this.run();
  }
}
