/** Code as a tree of pieces, so that joining is cheap, and the one pass that turns a tree into bytes. */
import type { Opcode } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { bigIntToBytes } from "../../types/index.js";
import type { Metadata } from "./signatures.js";

/** What bytes alone do not say: that they are data, or a user's opcode, or what an opcode's gas depends on. */
export type Note = { readonly dataLength: number } | { readonly opcode: Opcode; readonly metadata: Metadata };

interface LabelIdentity {
  readonly name: string;
}

export type Piece = { readonly length: number; readonly hasLabels: boolean } & (
  | { readonly kind: "bytes"; readonly bytes: Uint8Array; readonly note?: Note }
  | { readonly kind: "place" | "offset"; readonly label: LabelIdentity }
  | { readonly kind: "join"; readonly parts: readonly Piece[] }
  | { readonly kind: "repeat"; readonly part: Piece; readonly count: number }
);

const MAX_CODE_LENGTH = 2 ** 26;

function checkLength(length: number): number {
  if (length > MAX_CODE_LENGTH) throw new InputError(`code of ${length} bytes is past the limit of ${MAX_CODE_LENGTH}`);
  return length;
}

export function bytesPiece(bytes: Uint8Array, note?: Note): Piece {
  return { kind: "bytes", length: bytes.length, hasLabels: false, bytes, note };
}

export function placePiece(label: LabelIdentity): Piece {
  return { kind: "place", length: 0, hasLabels: true, label };
}

/** `width` bytes that will hold the label's offset. */
export function offsetPiece(label: LabelIdentity, width: number): Piece {
  return { kind: "offset", length: width, hasLabels: true, label };
}

export function joinPieces(pieces: readonly Piece[]): Piece {
  const parts = pieces.filter((piece) => piece.length > 0 || piece.hasLabels);
  if (parts.length === 1) return parts[0] as Piece;
  const length = checkLength(parts.reduce((total, part) => total + part.length, 0));
  return { kind: "join", length, hasLabels: parts.some((part) => part.hasLabels), parts };
}

export function repeatPiece(part: Piece, count: number): Piece {
  if (count === 0 || part.length === 0) return joinPieces([]);
  return { kind: "repeat", length: checkLength(part.length * count), hasLabels: part.hasLabels, part, count };
}

interface Reference {
  readonly label: LabelIdentity;
  readonly at: number;
  readonly width: number;
}

/** The whole code is a scope, and so is each copy of a repeated part, which keeps the labels placed in it. */
interface Scope {
  readonly places: Map<LabelIdentity, number>;
  readonly references: Reference[];
  readonly outer?: Scope;
}

function newScope(outer?: Scope): Scope {
  return { places: new Map(), references: [], outer };
}

class Layout {
  readonly bytes: Uint8Array;
  private at = 0;
  private scope = newScope();
  /** A stack instead of recursion: code built by appending in a loop is as deep as it is long. */
  private readonly work: (Piece | (() => void))[];

  /** With `notes`, the code is only being analysed, and a label that it does not place is left as zero. */
  constructor(
    root: Piece,
    private readonly notes?: Map<number, Note>,
  ) {
    this.bytes = new Uint8Array(root.length);
    this.work = [root];
    for (let next = this.work.pop(); next; next = this.work.pop()) {
      if (typeof next === "function") next();
      else this.write(next);
    }
    this.closeScope();
  }

  private write(piece: Piece): void {
    switch (piece.kind) {
      case "bytes":
        if (piece.note) this.notes?.set(this.at, piece.note);
        this.bytes.set(piece.bytes, this.at);
        this.at += piece.length;
        return;
      case "place":
        if (this.scope.places.has(piece.label)) {
          const advice = "Make a new label for each use, or give each copy its own with .repeat(1)";
          throw new InputError(`label "${piece.label.name}" is placed twice. ${advice}`);
        }
        this.scope.places.set(piece.label, this.at);
        return;
      case "offset":
        this.scope.references.push({ label: piece.label, at: this.at, width: piece.length });
        this.at += piece.length;
        return;
      case "join":
        for (let index = piece.parts.length - 1; index >= 0; index--) this.work.push(piece.parts[index] as Piece);
        return;
      case "repeat":
        if (piece.hasLabels || this.notes) this.writeScopedCopies(piece.part, piece.count);
        else this.work.push(() => this.copyLast(piece.part.length, piece.count - 1), piece.part);
    }
  }

  private writeScopedCopies(part: Piece, count: number): void {
    this.scope = newScope(this.scope);
    this.work.push(() => {
      this.closeScope();
      if (count > 1) this.writeScopedCopies(part, count - 1);
    }, part);
  }

  private copyLast(length: number, times: number): void {
    const end = this.at + length * times;
    Buffer.from(this.bytes.buffer).fill(this.bytes.slice(this.at - length, this.at), this.at, end);
    this.at = end;
  }

  private closeScope(): void {
    const { places, references, outer } = this.scope;
    for (const reference of references) {
      const offset = places.get(reference.label);
      if (offset !== undefined) this.resolve(reference, offset);
      // The code around a repeated part may still place the label.
      else if (outer) outer.references.push(reference);
      else if (!this.notes) {
        const advice = "Put its .jumpdest or .mark in the same code, outside any .repeat()";
        throw new InputError(`label "${reference.label.name}" is used but never placed. ${advice}`);
      }
    }
    if (outer) this.scope = outer;
  }

  private resolve({ label, at, width }: Reference, offset: number): void {
    const bytes = bigIntToBytes(BigInt(offset), width);
    if (bytes.length > width) {
      throw new InputError(
        `label "${label.name}" is at ${offset}, which does not fit PUSH${width}; push it with Op.PUSH${bytes.length}`,
      );
    }
    this.bytes.set(bytes, at);
  }
}

/** Takes time in proportion to the length of the code. */
export function assemble(root: Piece): Uint8Array {
  return new Layout(root).bytes;
}

/** The bytes of a fragment, whose labels need not be placed, and its notes by offset. */
export function layOutFragment(root: Piece): { bytes: Uint8Array; notes: ReadonlyMap<number, Note> } {
  const notes = new Map<number, Note>();
  return { bytes: new Layout(root, notes).bytes, notes };
}
