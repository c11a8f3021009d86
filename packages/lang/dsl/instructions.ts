/** Reads bytes as instructions, for the disassembler and for the stack and gas of a fragment. */
import { decodeStackDepth, decodeStackPair, OPCODES, type Opcode } from "../../forks/index.js";
import { lazy } from "../../support/index.js";
import { EMPTY_BYTES } from "../../types/index.js";
import type { Note } from "./layout.js";
import type { Metadata } from "./signatures.js";

export interface Instruction {
  readonly pc: number;
  readonly byte: number;
  /** Undefined for a byte that is no opcode. */
  readonly opcode: Opcode | undefined;
  /** Shorter than the opcode's where the code ends early, or where EIP-8024 forbids the byte. */
  readonly immediate: Uint8Array;
  readonly metadata: Metadata;
}

const NO_METADATA: Metadata = {};

const builtInOpcodes = lazy(
  () => new Map<number, Opcode>(Object.entries(OPCODES).map(([name, shape]) => [shape.byte, { name, ...shape }])),
);

export function hasStackOperands(name: string): boolean {
  return name === "DUPN" || name === "SWAPN" || name === "EXCHANGE";
}

/** The depths that the immediate of DUPN, SWAPN or EXCHANGE stands for; undefined for a forbidden byte. */
export function decodeStackOperands(name: string, immediate: number): number[] | undefined {
  if (name === "EXCHANGE") return decodeStackPair(immediate);
  const depth = decodeStackDepth(immediate);
  return depth === undefined ? undefined : [depth];
}

function immediateOf(opcode: Opcode | undefined, code: Uint8Array, pc: number): Uint8Array {
  if (!opcode?.immediate) return EMPTY_BYTES;
  const isForbidden = hasStackOperands(opcode.name) && !decodeStackOperands(opcode.name, code[pc + 1] ?? 0);
  return isForbidden ? EMPTY_BYTES : code.subarray(pc + 1, pc + 1 + opcode.immediate);
}

export function* readInstructions(code: Uint8Array, notes?: ReadonlyMap<number, Note>): Generator<Instruction> {
  for (let pc = 0; pc < code.length; ) {
    const note = notes?.get(pc);
    if (note && "dataLength" in note) {
      pc += note.dataLength;
      continue;
    }
    const byte = code[pc] as number;
    const opcode = note?.opcode ?? builtInOpcodes().get(byte);
    const immediate = immediateOf(opcode, code, pc);
    yield { pc, byte, opcode, immediate, metadata: note?.metadata ?? NO_METADATA };
    pc += 1 + immediate.length;
  }
}
