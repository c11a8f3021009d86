import { type Fork, type ForkName, getFork } from "../../forks/index.js";
import { badValue, InputError, inContext } from "../../support/index.js";
import { bytesToHex, type Hex, parseBytes } from "../../types/index.js";
import { type GasCost, gasCostOf } from "./gas-cost.js";
import { type Instruction, readInstructions } from "./instructions.js";
import { assemble, bytesPiece, joinPieces, layOutFragment, type Piece, repeatPiece } from "./layout.js";
import { type StackEffect, stackEffect } from "./stack-effect.js";

/** A `Bytecode`, a hex string, bytes, or a nested array of those. */
export type Code = Bytecode | string | Uint8Array | readonly Code[];

const assembled = new WeakMap<Piece, Uint8Array>();
const stackEffects = new WeakMap<Piece, StackEffect>();

function remembered<T>(cache: WeakMap<Piece, T>, piece: Piece, compute: (piece: Piece) => T): T {
  if (!cache.has(piece)) cache.set(piece, compute(piece));
  return cache.get(piece) as T;
}

function instructionsOf(piece: Piece): Iterable<Instruction> {
  const { bytes, notes } = layOutFragment(piece);
  return readInstructions(bytes, notes);
}

function stackOf({ piece }: Bytecode): StackEffect {
  return remembered(stackEffects, piece, () => stackEffect(instructionsOf(piece)));
}

function gasOf({ piece }: Bytecode, fork: Fork | ForkName): Required<GasCost> {
  if (!fork) throw badValue("fork", "a fork or its name", fork);
  return gasCostOf(instructionsOf(piece), typeof fork === "string" ? getFork(fork) : fork);
}

/** A fragment of EVM code. It never changes; its methods give new fragments. */
export class Bytecode {
  /** @internal */
  constructor(/** @internal */ readonly piece: Piece) {}

  /** In bytes. */
  get length(): number {
    return this.piece.length;
  }

  /** A copy of the bytes, with labels counted from the start of this fragment. */
  get bytes(): Uint8Array {
    return codeToBytes(this).slice();
  }

  get hex(): Hex {
    return bytesToHex(codeToBytes(this));
  }

  concat(...parts: Code[]): Bytecode {
    return bytecode(this, parts);
  }

  /** Each copy keeps to itself the labels that are placed in it. */
  repeat(count: number): Bytecode {
    if (!Number.isSafeInteger(count) || count < 0) throw badValue("repeat", "a non-negative integer", count);
    return new Bytecode(repeatPiece(this.piece, count));
  }

  equals(other: Code): boolean {
    return this.hex === bytecode(other).hex;
  }

  /** How many items the code takes from the stack that it finds. */
  get poppedStackItems(): number {
    return stackOf(this).popped;
  }

  /** How many items the code leaves in their place. */
  get pushedStackItems(): number {
    return stackOf(this).pushed;
  }

  /** The lowest stack on which the code does not underflow. */
  get minStackHeight(): number {
    return stackOf(this).minHeight;
  }

  /** The peak of the stack, when it starts at `minStackHeight`. */
  get maxStackHeight(): number {
    return stackOf(this).maxHeight;
  }

  /** Whether the last instruction is STOP, RETURN, REVERT or INVALID. */
  get terminating(): boolean {
    return stackOf(this).terminating;
  }

  /** The gas to run each instruction once, state gas included. */
  gasCost(fork: Fork | ForkName): number {
    const { execution, state } = gasOf(this, fork);
    return execution + state;
  }

  /** The part of `gasCost` that is not state gas. */
  executionGasCost(fork: Fork | ForkName): number {
    return gasOf(this, fork).execution;
  }

  /** The part of `gasCost` that is state gas (EIP-8037), less `stateRefund`; zero before Amsterdam. */
  stateGasCost(fork: Fork | ForkName): number {
    return gasOf(this, fork).state;
  }

  /** What running each instruction once adds to the refund counter. */
  refund(fork: Fork | ForkName): number {
    return gasOf(this, fork).refund;
  }

  /** The state gas that undoing a write gives back. It never passes through the refund counter, so has no cap. */
  stateRefund(fork: Fork | ForkName): number {
    return gasOf(this, fork).stateRefund;
  }

  toString(): string {
    return this.hex;
  }

  toJSON(): Hex {
    return this.hex;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "name" in this ? `Op.${this.name}` : `Bytecode(${bytesToHex(layOutFragment(this.piece).bytes)})`;
  }

  /** `Op.ADD + Op.POP` would otherwise make a string. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== "string") throw new InputError("code cannot be joined with + or repeated with *; use [a, b], .repeat");
    return this.toString();
  }
}

function leafPiece(code: unknown, field: string): Piece {
  if (code instanceof Bytecode) return code.piece;
  if (code instanceof Uint8Array) return bytesPiece(Uint8Array.from(code));
  if (typeof code === "string") return bytesPiece(parseBytes(code, field));
  const advice = typeof code === "number" || typeof code === "bigint" ? " (to push a number, write push(n))" : "";
  throw badValue(field, `Bytecode, a hex string, bytes or an array of those${advice}`, code);
}

/** Walks arrays without recursion, since `code = [code, more]` in a loop nests deeply. */
export function codePiece(code: unknown, field: string): Piece {
  if (!Array.isArray(code)) return leafPiece(code, field);
  const joined = new Map<unknown[], Piece | undefined>([[code, undefined]]);
  const open = [{ items: code as unknown[], parts: [] as Piece[] }];
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const { items, parts } = top;
    const item = items[parts.length];
    if (parts.length === items.length) {
      joined.set(items, joinPieces(parts));
      open.pop();
    } else if (!Array.isArray(item)) {
      parts.push(leafPiece(item, field));
    } else if (!joined.has(item)) {
      joined.set(item, undefined);
      open.push({ items: item, parts: [] });
    } else {
      // An array that was met before is joined already, unless it is still open around this one.
      const piece = joined.get(item);
      if (!piece) throw new InputError(`${field}: an array holds itself`);
      parts.push(piece);
    }
  }
  return joined.get(code) as Piece;
}

/** Checks any value as `Code`. An error names `field`. */
export function parseCode(code: unknown, field: string): Bytecode {
  return code instanceof Bytecode ? code : new Bytecode(codePiece(code, field));
}

/** Joins code into one fragment. */
export function bytecode(...parts: Code[]): Bytecode {
  return new Bytecode(codePiece(parts, "code"));
}

/** The bytes of any `Code`. One `Bytecode` always gives the same array, so that its hash is cached: do not write to it. */
export function codeToBytes(code: unknown, field = "code"): Uint8Array {
  const piece = codePiece(code, field);
  if (piece.kind === "bytes") return piece.bytes;
  return inContext(field, () => remembered(assembled, piece, assemble));
}

/** Bytes that are never run, and so count for nothing in stack heights and gas. Labels in them count from their start. */
export function data(code: Code): Bytecode {
  const bytes = codeToBytes(code, "data");
  return new Bytecode(bytesPiece(bytes, bytes.length > 0 ? { dataLength: bytes.length } : undefined));
}
