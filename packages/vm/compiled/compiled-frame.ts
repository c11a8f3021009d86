/** Runs a frame in WebAssembly, and has the reference interpreter take the steps that it refuses. */

import { InputError } from "../../support/index.js";
import type { Frame } from "../evm/frame.js";
import { INVALID_JUMP, OUT_OF_GAS, RETURN_DATA_OUT_OF_BOUNDS } from "../evm/halt.js";
import { currentOpcode, interpret } from "../evm/interpreter.js";
import { WORD_SIZE } from "../evm/memory.js";
import { type Compilers, MEMORY_ROOM } from "./compiler.js";
import { MEMORIES, RETURN_DATA } from "./heap.js";
import { HeapStack } from "./heap-stack.js";
import { REFUSING_ENTRY } from "./interpreter.js";
import { Register } from "./layout.js";
import { type Machine, STEPS_PER_SAMPLE } from "./machine.js";
import { type Program, programOf } from "./program.js";
import { Stale } from "./read-lowerings.js";
import * as outcomes from "./registers.js";

/** A frame whose code is hot, with what WebAssembly needs to know of it. */
export class CompiledFrame {
  private program: Program;
  readonly stack: HeapStack;
  /** At first, the answers that WebAssembly keeps are another frame's. */
  private stale: number = Stale.all;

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
    const { input } = frame.message;
    bridge.set(Register.stackBase, stack.base);
    bridge.set(Register.stackLimit, stack.base + WORD_SIZE * frame.rules.limits.stack);
    bridge.set(Register.memory, frame.memory.start);
    bridge.set(Register.code, this.program.address);
    bridge.set(Register.codeSize, frame.code.length);
    bridge.set(Register.input, frame.parent && input.length > 0 ? input.byteOffset : MEMORIES.start);
    bridge.set(Register.inputSize, input.length);
    bridge.set(Register.hasReturnData, 0);
    bridge.running = this;
  }

  /** Runs WebAssembly until it stops, and returns the flag of its outcome. */
  private enter(): number {
    const { frame, machine, program, stack } = this;
    const { bridge } = machine;
    const { isBounded } = program.compiler;
    if (bridge.running !== this) this.takeRegisters();
    if (!isBounded) frame.topUp();
    bridge.gas = frame.gas;
    bridge.set(Register.stackTop, stack.top);
    bridge.set(Register.memorySize, frame.memory.size);
    bridge.set(Register.returnDataSize, frame.returnData.length);
    const outcome = machine.interpret(program.address + frame.pc, this.stale);
    this.stale = Stale.none;
    frame.gas = bridge.gas;
    stack.top = bridge.get(Register.stackTop);
    if (isBounded) frame.memory.size = bridge.get(Register.memorySize);
    frame.pc = (outcome & outcomes.ADDRESS_MASK) - program.address;
    return outcome & ~outcomes.ADDRESS_MASK;
  }

  private sample(): void {
    this.machine.bridge.set(Register.steps, STEPS_PER_SAMPLE);
    this.program.sample(this.frame.pc, () => {
      let gas = 0;
      for (let frame: Frame | undefined = this.frame; frame; frame = frame.parent) gas += frame.gas;
      return gas;
    });
  }

  /** Has the reference take one step. */
  private step(): void {
    const { frame } = this;
    const stale = this.program.compiler.staleAfter[currentOpcode(frame)] as number;
    this.stale = this.stale === Stale.none ? stale : Stale.all;
    interpret(frame, 1);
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
      else if (program.mode !== "always" || !program.compileAt(frame.pc)) this.step();
    }
  }

  /** As `run`, after a child has ended. */
  resume(): void {
    const { machine } = this;
    if (this.program.compiler.isBounded && !this.isBounded()) {
      this.program = programOf(this.frame.analysis, this.compilers.unbounded(), machine);
      machine.bridge.running = undefined;
    }
    machine.bridge.set(Register.hasReturnData, 0);
    this.run();
  }
}
