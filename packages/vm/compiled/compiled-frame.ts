/** Chooses, block by block, between the interpreter and compiled code, and carries a frame from one to the other. */

import { InputError } from "../../support/index.js";
import type { Frame } from "../evm/frame.js";
import { INVALID_JUMP, OUT_OF_GAS, RETURN_DATA_OUT_OF_BOUNDS } from "../evm/halt.js";
import { type Block, type Compilers, compilersFor, MEMORY_ROOM } from "./compiler.js";
import * as outcomes from "./dispatch.js";
import { heapArena, MEMORIES } from "./heap.js";
import { REGISTER } from "./layout.js";
import { machine } from "./machine.js";
import { type Program, programOf } from "./program.js";
import { SplitStack } from "./split-stack.js";

/** A block is compiled when interpreting it has cost about as much as compiling it will. */
const HOT_BLOCK_HEAT = 8000;
const HEAT_PER_VISIT = 16;
/** Words have to be carried out of the heap and back. */
const HEAT_PER_INTERRUPTION = 100;

/** A frame whose code is hot, with what compiled code needs to know of it. */
export class CompiledFrame {
  private readonly machine = machine();
  private readonly compilers: Compilers;
  private program: Program;
  readonly stack: SplitStack;

  /** @param outer The nearest such frame among its callers. */
  constructor(
    readonly frame: Frame,
    stackAddress: number,
    readonly outer: CompiledFrame | undefined,
  ) {
    this.stack = new SplitStack(frame, this.machine, stackAddress);
    this.compilers = outer?.compilers ?? compilersFor(frame.rules);
    this.program = programOf(frame.analysis, this.isBounded() ? this.compilers.bounded : this.compilers.unbounded());
  }

  private isBounded(): boolean {
    const { gas, excess, memory, returnData } = this.frame;
    const fits = memory.roomIn(heapArena()) >= MEMORY_ROOM && returnData.length <= MEMORY_ROOM;
    return fits && gas < this.compilers.gasBound && excess === 0n;
  }

  private loadRegisters(): void {
    const { frame, machine, program, stack } = this;
    const { memory } = frame;
    const registers = machine.words32;
    stack.lower();
    frame.topUp();
    machine.gas = frame.gas;
    registers[REGISTER.stackBase / 4] = stack.base;
    registers[REGISTER.stackTop / 4] = stack.top;
    registers[REGISTER.memory / 4] = memory.start;
    registers[REGISTER.memorySize / 4] = memory.size;
    registers[REGISTER.code / 4] = program.codeAddress;
    registers[REGISTER.codeSize / 4] = frame.code.length;
    registers[REGISTER.entries / 4] = program.entriesAddress;
    // A callee's call data lies in its caller's memory.
    registers[REGISTER.input / 4] = frame.parent === undefined ? MEMORIES.start : frame.message.input.byteOffset;
    registers[REGISTER.inputSize / 4] = frame.message.input.length;
    registers[REGISTER.returnDataSize / 4] = frame.returnData.length;
  }

  /** Runs compiled code from `block` on. Returns false if the interpreter must take the block where it stopped. */
  private runCompiled(block: Block): boolean {
    const { frame, machine, compilers } = this;
    if (this.program.compiler === compilers.bounded && !this.isBounded()) {
      this.program = programOf(frame.analysis, compilers.unbounded());
      return true;
    }
    this.program.link(machine, frame.pc, block);
    this.loadRegisters();
    machine.frame = frame;
    const outcome = machine.dispatch(frame.pc);
    machine.frame = undefined;
    frame.gas = machine.gas;
    this.stack.top = machine.words32[REGISTER.stackTop / 4] as number;
    if (this.program.compiler === compilers.bounded)
      frame.memory.size = machine.words32[REGISTER.memorySize / 4] as number;
    frame.pc = outcome & outcomes.POSITION_MASK;
    if (outcome & outcomes.OUT_OF_GAS) this.runOutOfGas();
    else if (outcome & outcomes.OUT_OF_BOUNDS) frame.end(RETURN_DATA_OUT_OF_BOUNDS);
    else if (outcome & outcomes.JUMPED) {
      frame.pc += this.program.blockAt(frame.pc).text.length;
      frame.end(INVALID_JUMP);
    }
    return (outcome & outcomes.REFUSED) === 0;
  }

  /** Compiled code sees only `frame.gas`, which takes absurd prices to use up while there is more. */
  private runOutOfGas(): void {
    if (this.frame.excess !== 0n) {
      throw new InputError("the fork's prices spend 2^51 gas in one stretch of code, past what this VM can execute");
    }
    this.frame.end(OUT_OF_GAS);
  }

  private isHot(block: Block, interrupts: boolean): boolean {
    if (block.generation === this.machine.generation) return true;
    block.heat += block.interpretedCost + (interrupts ? HEAT_PER_INTERRUPTION : HEAT_PER_VISIT);
    return block.heat > HOT_BLOCK_HEAT;
  }

  /** Runs until the frame ends or starts a child. */
  run(isForced: boolean): void {
    const { frame, stack } = this;
    let wasCompiled = false;
    while (frame.running) {
      const block = this.program.blockAt(frame.pc);
      // Any block repays itself when compiled code leads to it.
      const isWanted: boolean =
        block.text !== "" && (isForced || ((wasCompiled || block.repaysEntry) && this.isHot(block, wasCompiled)));
      wasCompiled = isWanted;
      if (!isWanted) stack.interpret(block.steps);
      else if (!this.runCompiled(block)) stack.interpret(this.program.blockAt(frame.pc).steps);
    }
  }
}
