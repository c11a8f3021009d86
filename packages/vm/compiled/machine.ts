import type { Rules } from "../../forks/index.js";
import { lazy, wasm } from "../../support/index.js";
import { loadKeccak } from "../../types/index.js";
import { WORD_SIZE } from "../evm/memory.js";
import { UNAFFORDABLE } from "./block-builder.js";
import { bridge } from "./bridge.js";
import type { Block } from "./compiler.js";
import { DESTINATIONS_OFFSET, heap, heapArena, PROGRAMS } from "./heap.js";
import { interpreter, prepareInterpreter, REFUSING_ENTRY, writeEntries } from "./interpreter.js";
import { kernel, opcodeFunctions } from "./kernel.js";
import kernelBytes from "./kernel.prebuilt.js";
import { OPCODE_ENTRIES, PRICES, Register } from "./layout.js";

/** The slots below are those of the opcodes' own functions. */
const FIRST_BLOCK_SLOT = 256;
const TABLE_SIZE = FIRST_BLOCK_SLOT + 4096;
/** A PUSH that is cut short reads this far past the end of the code, and goes on from there. */
const PADDING = WORD_SIZE + 1;

/**
 * The interpreter pauses after this many steps. That shows where its time goes, and lets V8 swap in optimised code,
 * which it cannot do in a running function. A prime does not fall into step with a loop.
 */
export const STEPS_PER_SAMPLE = 32_749;

/** The interpreter, with the functions that it calls and the programs that it runs. A thread has one machine. */
class Machine {
  readonly bridge = bridge();
  readonly arena = heapArena();
  private readonly table = new WebAssembly.Table({ element: "anyfunc", initial: TABLE_SIZE });
  private readonly linker = new wasm.Linker(heap().memory, this.table);
  private readonly writeEntries: (start: number, end: number) => void;
  readonly interpret: (at: number, stale: number) => number;
  /** Indexed by the address of a byte of code. */
  readonly entries = new Uint32Array(heap().memory.buffer);
  /** When the table or the space for programs is full, both are emptied, and all that was in them goes stale. */
  generation = 0;
  private nextSlot = FIRST_BLOCK_SLOT;
  private nextProgram = PROGRAMS.start;
  private rules: Rules | undefined = undefined;

  constructor() {
    loadKeccak(this.linker, heap().memory);
    prepareInterpreter(heap().bytes);
    this.bridge.set(Register.steps, STEPS_PER_SAMPLE);
    this.linker.load(kernel(), kernelBytes());
    this.writeEntries = this.linker.link(writeEntries);
    this.interpret = this.linker.link(interpreter);
    for (const [byte, fn] of opcodeFunctions()) this.table.set(byte, this.linker.link(fn));
  }

  usePricesOf(rules: Rules): void {
    if (rules === this.rules) return;
    const prices = new BigUint64Array(heap().memory.buffer);
    for (const name of Object.keys(PRICES) as (keyof typeof PRICES)[]) {
      // These are multiplied by a count of words, which must not overflow.
      const most = name.endsWith("Word") ? UNAFFORDABLE : Number.MAX_SAFE_INTEGER;
      prices[PRICES[name] / 8] = BigInt(Math.min(rules.gas[name], most));
    }
    this.rules = rules;
  }

  evict(): void {
    while (this.nextSlot > FIRST_BLOCK_SLOT) this.table.set(--this.nextSlot, null);
    this.nextProgram = PROGRAMS.start;
    this.generation++;
  }

  isInstalled(block: Block): boolean {
    return block.generation === this.generation;
  }

  /** Compiles a block, and gives it a slot in the table. */
  install(block: Block): void {
    if (this.nextSlot === TABLE_SIZE) this.evict();
    this.table.set(this.nextSlot, this.linker.link(block.translate()));
    block.slot = this.nextSlot++;
    block.generation = this.generation;
    // Should it be evicted, it has to earn its place again.
    block.heat = 0;
  }

  /** Copies code into the heap, and returns its address. */
  loadProgram(code: Uint8Array, destinations: Uint8Array, opcodeEntries: Uint32Array): number {
    if (this.nextProgram + code.length + PADDING > PROGRAMS.end) this.evict();
    const { bytes } = heap();
    const [start, end] = [this.nextProgram, this.nextProgram + code.length];
    this.nextProgram = end + PADDING;
    bytes.set(code, start);
    bytes.fill(0, end, end + PADDING);
    bytes.set(destinations, start + DESTINATIONS_OFFSET);
    this.entries.set(opcodeEntries, OPCODE_ENTRIES / 4);
    this.writeEntries(start, end);
    this.entries.fill(REFUSING_ENTRY, end, end + PADDING);
    return start;
  }
}

export type { Machine };

export const machine = lazy(() => new Machine());
