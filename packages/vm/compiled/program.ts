import type { CodeAnalysis } from "../evm/code-analysis.js";
import type { Block, Compiler } from "./compiler.js";
import { heap, PROGRAMS } from "./heap.js";
import type { Machine } from "./machine.js";

/** Longer code is only interpreted. It is several times what any fork lets a contract or initcode be. */
export const MAX_PROGRAM_SIZE = (PROGRAMS.end - PROGRAMS.start) / 8;

/** Hot code as one compiler sees it: its blocks, and its copy in the heap. */
export class Program {
  private readonly code: Buffer;
  private readonly blocks: (Block | undefined)[];
  /** The machine's generation in which the two addresses are valid. */
  private generation = -1;
  entriesAddress = 0;
  codeAddress = 0;

  constructor(
    readonly compiler: Compiler,
    private readonly analysis: CodeAnalysis,
  ) {
    const { code } = analysis;
    this.code = Buffer.from(code.buffer, code.byteOffset, code.length);
    this.blocks = new Array(code.length + 1);
    analysis.rememberImmediates();
  }

  /** A PUSH that is cut short moves past the end of the code, which is no different from the end. */
  blockAt(pc: number): Block {
    const start = Math.min(pc, this.code.length);
    this.blocks[start] ??= this.compiler.scan(this.code, start);
    return this.blocks[start];
  }

  /** Compiles the block if need be, and lets compiled code find it at `pc`. */
  link(machine: Machine, pc: number, block: Block): void {
    if (this.generation !== machine.generation || block.generation !== machine.generation) this.load(machine, block);
    const entry = (this.entriesAddress >> 2) + pc;
    machine.words32[entry] = (machine.words32[entry] as number) | (block.slot << 1);
  }

  private load(machine: Machine, block: Block): void {
    const { code } = this;
    const entriesSize = 4 * (code.length + 1);
    const size = entriesSize + 4 * Math.ceil(code.length / 4);
    machine.makeRoom(this.generation === machine.generation ? 0 : size);
    if (this.generation !== machine.generation) {
      this.entriesAddress = machine.allocateProgram(size);
      this.codeAddress = this.entriesAddress + entriesSize;
      machine.words32.set(this.analysis.jumpDestinations(), this.entriesAddress >> 2);
      machine.words32[(this.codeAddress >> 2) - 1] = 0;
      heap().bytes.set(code, this.codeAddress);
      this.generation = machine.generation;
    }
    if (block.generation !== machine.generation) {
      block.slot = machine.install(this.compiler.translate(block));
      block.generation = machine.generation;
      // Should it be evicted, it has to earn its place again.
      block.heat = 0;
    }
  }
}

const programs = new WeakMap<CodeAnalysis, Program>();

/** Only the latest is kept: the same bytes rarely run under two sets of rules by turns. */
export function programOf(analysis: CodeAnalysis, compiler: Compiler): Program {
  let program = programs.get(analysis);
  if (program?.compiler !== compiler) {
    program = new Program(compiler, analysis);
    programs.set(analysis, program);
  }
  return program;
}
