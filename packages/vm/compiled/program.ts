import type { CodeAnalysis } from "../evm/code-analysis.js";
import { type Block, CALL_OVERHEAD, type Compiler } from "./compiler.js";
import { PROGRAMS } from "./heap.js";
import { blockEntry, REFUSING_ENTRY } from "./interpreter.js";
import { type Machine, STEPS_PER_SAMPLE } from "./machine.js";
import { compiledTier } from "./mode.js";

/** Longer code is left to the reference. It is several times what any fork lets a contract or initcode be. */
export const MAX_PROGRAM_SIZE = (PROGRAMS.end - PROGRAMS.start) / 2;

/** The work of translating a block and of both of V8's compilers, in simple steps of the interpreter. */
const COST = { compiling: 300_000, compilingPerInstruction: 5_000 };
/** Short runs are spared the cutting into blocks. */
const IGNORED_SAMPLES = 4;

/** Code as one compiler sees it: its copy in the heap, and its blocks. */
export class Program {
  readonly mode = compiledTier();
  /** The machine's generation in which `address` is valid. */
  generation = -1;
  address = 0;
  private readonly code: Buffer;
  private samples = 0;
  private sizes: Uint16Array | undefined = undefined;
  private readonly blocks = new Map<number, Block>();

  constructor(
    readonly compiler: Compiler,
    private readonly analysis: CodeAnalysis,
    private readonly machine: Machine,
  ) {
    const { code } = analysis;
    this.code = Buffer.from(code.buffer, code.byteOffset, code.length);
  }

  load(): void {
    const { machine } = this;
    this.address = machine.loadProgram(
      this.code,
      this.analysis.jumpDestinations(this.compiler.rules),
      this.compiler.entries,
    );
    this.generation = machine.generation;
    if (this.mode !== "always") return;
    // The interpreter is to stop in front of each block, so that it can be compiled.
    for (const [pc, size] of this.blockSizes().entries()) {
      if (size > 0) machine.entries[this.address + pc] = REFUSING_ENTRY;
    }
  }

  private blockSizes(): Uint16Array {
    this.sizes ??= this.compiler.partition(this.code);
    return this.sizes;
  }

  /** The block that starts at `pc`, unless it runs compiled already. */
  private interpretedBlock(pc: number): Block | undefined {
    const size = this.blockSizes()[pc];
    if (!size) return undefined;
    const block = this.blocks.get(pc) ?? this.compiler.block(this.code.subarray(pc, pc + size));
    this.blocks.set(pc, block);
    const isLinked =
      this.machine.isInstalled(block) && this.machine.entries[this.address + pc] === blockEntry(block.slot);
    return isLinked ? undefined : block;
  }

  /** Compiles the block that starts at `pc`. Returns false if there is none left to compile. */
  compileAt(pc: number): boolean {
    const block = this.interpretedBlock(pc);
    if (block) this.link(block, [pc]);
    return block !== undefined;
  }

  /**
   * Notes where the interpreter has paused. The block there is compiled once interpreting it has wasted as much as
   * compiling will cost, if the gas that is left can waste as much again.
   */
  sample(pc: number, gasLeft: () => number): void {
    if (this.samples++ < IGNORED_SAMPLES || pc >= this.code.length) return;
    const sizes = this.blockSizes();
    let start = pc;
    while (start > 0 && sizes[start] === 0) start--;
    const block = pc < start + (sizes[start] as number) && this.interpretedBlock(start);
    if (!block) return;
    const { length } = block.operations;
    const cost = COST.compiling + COST.compilingPerInstruction * length;
    const wasted = (steps: number) => (steps * (block.overhead - CALL_OVERHEAD)) / length;
    block.heat += STEPS_PER_SAMPLE;
    const repays = wasted(block.heat) >= cost && wasted((gasLeft() * length) / block.gas) >= cost;
    if (repays || this.machine.isInstalled(block)) this.link(block, this.positionsOf(block));
  }

  private positionsOf({ code }: Block): number[] {
    const sizes = this.blockSizes();
    const positions: number[] = [];
    for (let pc = sizes.indexOf(code.length); pc >= 0; pc = sizes.indexOf(code.length, pc + 1)) {
      if (code.compare(this.code, pc, pc + code.length) === 0) positions.push(pc);
    }
    return positions;
  }

  private link(block: Block, positions: readonly number[]): void {
    const { machine } = this;
    if (!machine.isInstalled(block)) machine.install(block);
    // Making room for the block may have evicted the program.
    if (this.generation !== machine.generation) return;
    for (const pc of positions) machine.entries[this.address + pc] = blockEntry(block.slot);
  }
}

const programs = new WeakMap<CodeAnalysis, Program>();

/** Only the latest is kept: the same bytes rarely run under two sets of rules by turns. */
export function programOf(analysis: CodeAnalysis, compiler: Compiler, machine: Machine): Program {
  let program = programs.get(analysis);
  if (program?.compiler !== compiler || program.mode !== compiledTier()) {
    program = new Program(compiler, analysis, machine);
    programs.set(analysis, program);
  }
  return program;
}
