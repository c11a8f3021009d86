/** Chooses, block by block, between the interpreter and compiled code, and carries a frame from one to the other. */

import type { Frame } from "../evm/frame.js";
import { INVALID_JUMP, OUT_OF_GAS, RETURN_DATA_OUT_OF_BOUNDS } from "../evm/halt.js";
import { STACKS, WORD_SIZE } from "../evm/heap.js";
import { interpret } from "../evm/interpreter.js";
import { type Block, type Compilers, compilersFor, MEMORY_ROOM } from "./compiler.js";
import * as outcomes from "./dispatch.js";
import { REGISTER } from "./layout.js";
import { type Machine, machine } from "./machine.js";
import { compiledTier } from "./mode.js";
import { MAX_PROGRAM_SIZE, type Program, programOf } from "./program.js";

/** How hot code must be before it is worth cutting into blocks. Most tests never get there. */
const HOT_CODE_HEAT = 10_000;
const STEPS_BETWEEN_CHECKS = 256;
/** A block is compiled when interpreting it has cost about as much as compiling it will. */
const HOT_BLOCK_HEAT = 8000;
const HEAT_PER_VISIT = 16;
/** Words have to be carried out of the heap and back. */
const HEAT_PER_INTERRUPTION = 100;

/** The bottom of a frame's stack, which lies in the heap. What the interpreter has touched is in `frame.stack`. */
export class CompiledFrame {
  private readonly compilers: Compilers;
  program: Program;

  constructor(
    private readonly frame: Frame,
    private readonly machine: Machine,
  ) {
    this.compilers = frame.parent?.compiled?.compilers ?? compilersFor(frame.rules);
    this.program = programOf(frame.analysis, this.isBounded() ? this.compilers.bounded : this.compilers.unbounded());
  }

  private isBounded(): boolean {
    const { gas, excess, memory, returnData } = this.frame;
    const fits = memory.roomInHeap() >= MEMORY_ROOM && returnData.length <= MEMORY_ROOM;
    return fits && gas < this.compilers.gasBound && excess === 0n;
  }

  /** Moves the top `count` words out of the heap, to the bottom of `frame.stack`. */
  lift(count: number): void {
    const { frame, machine } = this;
    const { stack } = frame;
    const kept = stack.length;
    frame.wordsInHeap -= count;
    const start = frame.stackAddress + WORD_SIZE * frame.wordsInHeap;
    for (let index = 0; index < count; index++) stack.push(0n);
    for (let index = kept - 1; index >= 0; index--) stack[index + count] = stack[index] as bigint;
    for (let index = 0; index < count; index++) stack[index] = machine.readWord(start + WORD_SIZE * index);
  }

  private loadRegisters(): void {
    const { frame, machine, program } = this;
    const { stack, memory } = frame;
    const registers = machine.words32;
    const top = frame.stackAddress + WORD_SIZE * (frame.wordsInHeap + stack.length);
    for (let address = top - WORD_SIZE; stack.length > 0; address -= WORD_SIZE) machine.writeWord(address, frame.pop());
    machine.gas = frame.gas;
    registers[REGISTER.stackBase / 4] = frame.stackAddress;
    registers[REGISTER.stackTop / 4] = top;
    registers[REGISTER.memory / 4] = memory.start;
    registers[REGISTER.memorySize / 4] = memory.size;
    registers[REGISTER.code / 4] = program.codeAddress;
    registers[REGISTER.codeSize / 4] = frame.code.length;
    registers[REGISTER.entries / 4] = program.entriesAddress;
    registers[REGISTER.input / 4] = frame.inputAddress;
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
    frame.wordsInHeap = ((machine.words32[REGISTER.stackTop / 4] as number) - frame.stackAddress) / WORD_SIZE;
    if (this.program.compiler === compilers.bounded)
      frame.memory.size = machine.words32[REGISTER.memorySize / 4] as number;
    frame.pc = outcome & outcomes.POSITION_MASK;
    if (outcome & outcomes.OUT_OF_GAS) frame.end(OUT_OF_GAS);
    else if (outcome & outcomes.OUT_OF_BOUNDS) frame.end(RETURN_DATA_OUT_OF_BOUNDS);
    else if (outcome & outcomes.JUMPED) {
      frame.pc += this.program.blockAt(frame.pc).text.length;
      frame.end(INVALID_JUMP);
    }
    return (outcome & outcomes.REFUSED) === 0;
  }

  private isHot(block: Block, interrupts: boolean): boolean {
    if (block.generation === this.machine.generation) return true;
    block.heat += block.interpretedCost + (interrupts ? HEAT_PER_INTERRUPTION : HEAT_PER_VISIT);
    return block.heat > HOT_BLOCK_HEAT;
  }

  run(isForced: boolean): void {
    const { frame } = this;
    let wasCompiled = false;
    while (frame.running) {
      const block = this.program.blockAt(frame.pc);
      // Any block repays itself when compiled code leads to it.
      const isWanted: boolean =
        block.text !== "" && (isForced || ((wasCompiled || block.repaysEntry) && this.isHot(block, wasCompiled)));
      wasCompiled = isWanted;
      if (!isWanted) interpret(frame, block.steps);
      else if (!this.runCompiled(block)) interpret(frame, this.program.blockAt(frame.pc).steps);
    }
  }
}

function fitsInHeap({ code, stackAddress, rules }: Frame): boolean {
  return code.length <= MAX_PROGRAM_SIZE && stackAddress + WORD_SIZE * rules.limits.stack <= STACKS.end;
}

/** Runs the frame's code until it ends or starts a child. */
export function runTiered(frame: Frame): void {
  const mode = compiledTier();
  if (!frame.compiled) {
    const { analysis } = frame;
    const canCompile = mode !== "off" && fitsInHeap(frame);
    while (frame.running && !(canCompile && (mode === "always" || analysis.heat >= HOT_CODE_HEAT))) {
      const steps = interpret(frame, STEPS_BETWEEN_CHECKS);
      analysis.heat += steps;
    }
    if (!frame.running) return;
    frame.compiled = new CompiledFrame(frame, machine());
  }
  frame.compiled.run(mode === "always");
}
