/** What one set of rules lets WebAssembly run: the entries of its opcodes, and its basic blocks as functions. */

import {
  decodeStackDepth,
  decodeStackPair,
  fixedGas,
  memoryGas,
  OPCODES,
  type Opcode,
  type OpcodeName,
  type Rules,
} from "../../forks/index.js";
import { lazy, wasm } from "../../support/index.js";
import { WORD_SIZE } from "../evm/memory.js";
import { BlockBuilder, type Lowering, UNAFFORDABLE } from "./block-builder.js";
import { callsFunction, opcodeEntry, REFUSING_ENTRY } from "./interpreter.js";
import { BOUNDED_LOWERINGS, lowerings } from "./lowerings.js";
import { STATE_READS, STORES, Stale } from "./read-lowerings.js";
import { BLOCK_SIGNATURE } from "./registers.js";

/** Small functions compile in linear time. Unrolled code falls into few distinct blocks if its period divides this. */
const MAX_INSTRUCTIONS = 60;
const MAX_CACHED_BLOCKS = 16_384;
/** In simple steps of the interpreter, the work of calling a function. */
export const CALL_OVERHEAD = 3;

/** Their results take many cycles, which the interpreter waits for and compiled code overlaps with other work. */
const SLOW_TO_STORE: readonly string[] = ["ADD", "SUB", "SHL", "SHR", "SAR"];

/** Gas taken in advance could hide that a copy of return data was out of bounds, or that an account was reached. */
const BLOCK_ENDS: readonly string[] = ["JUMP", "JUMPI", "RETURNDATACOPY", "EXTCODECOPY", ...STATE_READS];

interface Operation {
  readonly name: OpcodeName;
  readonly gas: number;
  readonly size: number;
  readonly overhead: number;
  readonly lower: Lowering;
  readonly endsBlock: boolean;
  /** Tells the immediates that EIP-8024 forbids. */
  readonly decode: ((immediate: number) => unknown) | undefined;
}

const DECODERS: Record<string, Operation["decode"]> = {
  DUPN: decodeStackDepth,
  SWAPN: decodeStackDepth,
  EXCHANGE: decodeStackPair,
};

/**
 * Instructions that run one after another: up to a jump, a jump's target, a read of the state, or an opcode that is left
 * to the reference. A block does not depend on its position, so all code with the same bytes anywhere shares it.
 */
export class Block {
  /** About how many of its instructions have been interpreted. */
  heat = 0;
  slot = 0;
  /** The machine's generation in which `slot` is valid. */
  generation = -1;
  /** The fixed gas of all its instructions. */
  readonly gas: number;
  /** The work of interpreting it once, in simple steps, without the work that compiled code has too. */
  readonly overhead: number;

  constructor(
    readonly code: Buffer,
    readonly operations: readonly Operation[],
  ) {
    this.gas = operations.reduce((sum, { gas }) => sum + gas, 0);
    this.overhead = operations.reduce((sum, { overhead }) => sum + overhead, 0);
  }

  translate(): wasm.WasmFunction {
    const { code, operations } = this;
    return wasm.func(BLOCK_SIGNATURE.params, BLOCK_SIGNATURE.results, (newLocal, start, stackTop) => {
      const builder = new BlockBuilder(newLocal, start, stackTop);
      builder.prepaidGas = this.gas;
      for (const { gas, size, lower } of operations) {
        builder.prepaidGas -= gas;
        lower(builder, code.subarray(builder.offset + 1, builder.offset + size));
        builder.offset += size;
      }
      return builder.finish(this.gas);
    });
  }
}

/** An opcode that an EIP defines or replaces is no built-in one, whatever its name. */
function builtInName({ name, byte, execute }: Opcode): OpcodeName | undefined {
  return !execute && OPCODES[name as OpcodeName]?.byte === byte ? (name as OpcodeName) : undefined;
}

export class Compiler {
  /** By byte. The opcodes without one are left to the reference. */
  private readonly operations: (Operation | undefined)[] = new Array(256).fill(undefined);
  readonly entries = new Uint32Array(256).fill(REFUSING_ENTRY);
  /** By byte: the answers that go stale when the reference runs the opcode. */
  readonly staleAfter = new Uint8Array(256).fill(Stale.all);
  private readonly blocks = new Map<string, Block>();

  constructor(
    readonly rules: Rules,
    readonly isBounded: boolean,
  ) {
    for (const [byte, opcode] of rules.opcodes) {
      const name = builtInName(opcode);
      const reader = name && STORES[name];
      if (reader) this.staleAfter[byte] = OPCODES[reader].byte;
      const lower = name && (isBounded || !BOUNDED_LOWERINGS[name]) && lowerings()[name];
      if (!lower) continue;
      const [gas, size] = [fixedGas(rules, opcode), 1 + opcode.immediate];
      const overhead = callsFunction(name) || SLOW_TO_STORE.includes(name) ? CALL_OVERHEAD : 1;
      this.operations[byte] = {
        name,
        gas,
        size,
        overhead,
        lower,
        endsBlock: BLOCK_ENDS.includes(name),
        decode: DECODERS[name],
      };
      this.entries[byte] = opcodeEntry(name, gas);
    }
  }

  /** Where the block that starts at `start` ends. `visit` is shown each of its instructions. */
  private endOfBlock(code: Uint8Array, start: number, visit?: (operation: Operation) => void): number {
    let [end, followsTarget] = [start, true];
    for (let count = 0; count < MAX_INSTRUCTIONS && end < code.length; count++) {
      const operation = this.operations[code[end] as number];
      if (!operation || end + operation.size > code.length) break;
      if (operation.decode && operation.decode(code[end + 1] as number) === undefined) break;
      const isTarget = operation.name === "JUMPDEST";
      if (isTarget && !followsTarget) break;
      followsTarget = isTarget;
      visit?.(operation);
      end += operation.size;
      if (operation.endsBlock) break;
    }
    return end;
  }

  /** At each position where a block starts, its size in bytes. Zero elsewhere. */
  partition(code: Uint8Array): Uint16Array {
    const sizes = new Uint16Array(code.length);
    for (let start = 0; start < code.length; ) {
      const size = this.endOfBlock(code, start) - start;
      sizes[start] = size;
      start += size || 1 + (this.rules.opcodes.get(code[start] as number)?.immediate ?? 0);
    }
    return sizes;
  }

  /** The block of these bytes, which `partition` has found. */
  block(code: Buffer): Block {
    const key = code.toString("latin1");
    let block = this.blocks.get(key);
    if (!block) {
      const operations: Operation[] = [];
      this.endOfBlock(code, 0, (operation) => operations.push(operation));
      block = new Block(Buffer.from(code), operations);
      if (this.blocks.size === MAX_CACHED_BLOCKS) this.blocks.clear();
      this.blocks.set(key, block);
    }
    return block;
  }
}

/** The room that a frame's memory must have in the heap for WebAssembly to use it. */
export const MEMORY_ROOM = 32 * 2 ** 20;

export interface Compilers {
  /** For a frame that has `MEMORY_ROOM`, and less gas than `gasBound`. */
  readonly bounded: Compiler;
  /** Leaves memory to the reference, which can move it out of the heap as it grows. */
  readonly unbounded: () => Compiler;
  readonly gasBound: number;
}

const compilers = new WeakMap<Rules, Compilers>();

export function compilersFor(rules: Rules): Compilers {
  let found = compilers.get(rules);
  if (!found) {
    const roomPrice = rules.gas.memoryQuadraticDivisor > 0 ? memoryGas(rules, MEMORY_ROOM / WORD_SIZE) : 0;
    found = {
      bounded: new Compiler(rules, true),
      unbounded: lazy(() => new Compiler(rules, false)),
      gasBound: Math.min(roomPrice, UNAFFORDABLE),
    };
    compilers.set(rules, found);
  }
  return found;
}
