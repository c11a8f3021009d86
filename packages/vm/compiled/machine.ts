import { OPCODES, type OpcodeName, type Rules } from "../../forks/index.js";
import { lazy, wasm } from "../../support/index.js";
import { prepareKeccakWorkspace } from "../../types/index.js";
import { WORD_SIZE } from "../evm/memory.js";
import { BlockBuilder, UNAFFORDABLE } from "./block-builder.js";
import type { Block } from "./compiler.js";
import { DESTINATIONS_OFFSET, heap, PROGRAMS } from "./heap.js";
import { callsFunction, interpreter, prepareInterpreter, REFUSING_ENTRY, writeEntries } from "./interpreter.js";
import { KECCAK_WORKSPACE, OPCODE_ENTRIES, PRICES, REGISTER } from "./layout.js";
import { lowerings } from "./lowerings.js";
import { BLOCK_SIGNATURE, REFUSED } from "./registers.js";

const { i32 } = wasm;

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

const refusal = wasm.func(BLOCK_SIGNATURE.params, BLOCK_SIGNATURE.results, (_, at, stackTop) => [
  i32.or(at, i32.const(REFUSED)),
  stackTop,
]);

/** A block of one instruction, whose fixed gas the interpreter takes. */
function opcodeFunction(name: OpcodeName): wasm.WasmFunction {
  return wasm.func(BLOCK_SIGNATURE.params, BLOCK_SIGNATURE.results, (newLocal, start, stackTop) => {
    const builder = new BlockBuilder(newLocal, start, stackTop);
    lowerings()[name]?.(builder, new Uint8Array(0));
    builder.offset = 1;
    return builder.finish(0);
  });
}

/** The interpreter, with the functions that it calls and the programs that it runs. A thread has one machine. */
class Machine {
  private readonly table = new WebAssembly.Table({ element: "anyfunc", initial: TABLE_SIZE });
  private readonly linker = new wasm.Linker(heap().memory, this.table);
  private readonly writeEntries = this.linker.link<(start: number, end: number) => void>(writeEntries);
  readonly interpret = this.linker.link<(at: number) => number>(interpreter);
  /** Indexed by the address of a byte of code. */
  readonly entries = new Uint32Array(heap().memory.buffer);
  /** When the table or the space for programs is full, both are emptied, and all that was in them goes stale. */
  generation = 0;
  /** By byte, for the opcodes whose function is not made yet: how often it was missed. */
  private readonly misses: (number | undefined)[] = new Array(256).fill(undefined);
  private nextSlot = FIRST_BLOCK_SLOT;
  private nextProgram = PROGRAMS.start;
  private rules: Rules | undefined = undefined;

  constructor() {
    prepareKeccakWorkspace(heap().memory.buffer, KECCAK_WORKSPACE);
    prepareInterpreter(heap().bytes);
    this.entries[REGISTER.steps / 4] = STEPS_PER_SAMPLE;
    for (const name of (Object.keys(lowerings()) as OpcodeName[]).filter(callsFunction)) {
      this.table.set(OPCODES[name].byte, this.linker.link(refusal));
      this.misses[OPCODES[name].byte] = 0;
    }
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

  /** Notes that the interpreter refused an opcode, and makes its function if that is due. Returns whether it did. */
  linkOpcode(name: OpcodeName, byte: number, missesAllowed: number): boolean {
    const misses = this.misses[byte];
    if (misses === undefined) return false;
    const isDue = misses >= missesAllowed;
    if (isDue) this.table.set(byte, this.linker.link(opcodeFunction(name)));
    this.misses[byte] = isDue ? undefined : misses + 1;
    return isDue;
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
