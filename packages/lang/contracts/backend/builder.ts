import type { OpcodeName } from "../../../forks/index.js";
import type { Shape, ShapeOf } from "../check/shape.js";
import { fail, type Span } from "../syntax/source.js";
import { UNPLACED_MAP } from "./aborts.js";
import { type Abort, type Instruction, type Operand, op, type Routine, truth, type Word, word } from "./words.js";

/** Where a value is. Nothing is read until a word of it is loaded. */
export interface Location {
  /** For `value`, `at` is the value itself, which is one word or none. For `either`, it is a reference. */
  readonly space: "value" | "memory" | "storage" | "either";
  /** An address or a slot never changes while its location is in use. */
  readonly at: Word;
  /** No write can change it while it is in use, so it needs no copy. */
  readonly isFrozen?: boolean;
}

type Size = Shape | { readonly words: number; readonly holdsMap?: undefined };
type WithoutSpan<T> = T extends unknown ? Omit<T, "span"> : never;

export const ONE_WORD: Size = { words: 1 };
const MAX_FRAME_WORDS = 65_536;
const MAX_UNROLLED_WORDS = 5;
/** Opcodes that are cheaper to repeat than to save, and whose result a call cannot change. */
const FIXED_OPCODES: readonly OpcodeName[] = ["CALLER", "CALLVALUE", "ADDRESS", "ORIGIN", "CALLDATALOAD"];

function isFixed(value: Word): boolean {
  if (value.kind === "choice") return false;
  return value.kind !== "op" || (FIXED_OPCODES.includes(value.name) && value.args.every(isFixed));
}

export function valued(operand: Operand): Location {
  const at = word(operand);
  return { space: "value", at, isFrozen: isFixed(at) };
}

export const NOTHING = valued(0);

export function advance(location: Location, words: Operand): Location {
  if (location.space === "value") return location;
  return { ...location, at: op("ADD", location.at, op("MUL", words, location.space === "memory" ? 32 : 1)) };
}

/**
 * A reference is a slot, or the number of a word of memory with all the high bits set. So both count in words.
 * No hash is likely to have those bits.
 */
const MEMORY_BITS = 32n;

export function referenceTo({ space, at }: Location): Word {
  return space === "memory" ? op("OR", op("SHR", 5, at), -1n << MEMORY_BITS) : at;
}

/** What `use` gives for the place that a reference turns out to mean. */
function eitherWay(reference: Word, use: (location: Location) => Word): Word {
  const address = op("SHL", 5, op("AND", reference, (1n << MEMORY_BITS) - 1n));
  const isSlot = op("SHR", MEMORY_BITS, op("NOT", reference));
  return {
    kind: "choice",
    args: [isSlot, use({ space: "storage", at: reference }), use({ space: "memory", at: address })],
  };
}

export function load({ space, at }: Location): Word {
  if (space === "either") return eitherWay(at, load);
  return space === "value" ? at : op(space === "memory" ? "MLOAD" : "SLOAD", at);
}

function storing({ space, at }: Location, value: Operand): Word {
  if (space === "value") throw new Error("Compiler fault: a store to a value");
  if (space === "either") return eitherWay(at, (place) => storing(place, value));
  return op(space === "memory" ? "MSTORE" : "SSTORE", at, value);
}

/** Outside storage, a map is a handle: the inverse of its slot. So a map that has no slot yet is zero. */
export function handleOf(map: Location): Word {
  if (map.space === "either") return eitherWay(map.at, handleOf);
  return map.space === "storage" ? op("NOT", map.at) : load(map);
}

function mayBeStored({ space }: Location): boolean {
  return space === "storage" || space === "either";
}

export function frozen(location: Location): Location {
  return { ...location, isFrozen: true };
}

/** Writes the instructions of one routine, and hands out the words of its frame. */
export class Builder {
  private usedWords = 0;
  /** False after a jump or a halt, until a label that some jump names. */
  private isLive = true;
  private readonly targets = new Set<symbol>();

  constructor(
    readonly routine: Routine,
    /** The source of what is being written. */
    public span: Span,
  ) {}

  emit(instruction: WithoutSpan<Instruction>): void {
    if (this.isLive) this.routine.code.push({ ...instruction, span: this.span });
    if (instruction.kind === "return") this.halted();
  }

  /** Says that control cannot get here. */
  halted(): void {
    this.isLive = false;
  }

  run(name: OpcodeName, ...args: Operand[]): void {
    this.emit({ kind: "run", word: op(name, ...args) });
    if (name === "RETURN" || name === "REVERT" || name === "STOP") this.halted();
  }

  private leave(instruction: { kind: "jump"; label: symbol } | { kind: "abort"; abort: Abort }, when: Operand): void {
    const condition = truth(word(when));
    if (!this.isLive || (condition.kind === "constant" && condition.value === 0n)) return;
    if (instruction.kind === "jump") this.targets.add(instruction.label);
    this.emit(condition.kind === "constant" ? instruction : { ...instruction, condition });
    if (condition.kind === "constant") this.halted();
  }

  jump(label: symbol, when: Operand = 1): void {
    this.leave({ kind: "jump", label }, when);
  }

  abort(abort: Abort, when: Operand = 1): void {
    this.leave({ kind: "abort", abort }, when);
  }

  /** Places a label that only earlier jumps name. */
  place(label: symbol): void {
    if (!this.targets.has(label)) return;
    const { code } = this.routine;
    const last = code.at(-1);
    if (last?.kind === "jump" && last.label === label && !last.condition) code.pop();
    this.isLive = true;
    this.emit({ kind: "label", label });
  }

  when(condition: Word, action: () => void): void {
    const end = Symbol();
    const { code } = this.routine;
    const start = code.length;
    this.jump(end, op("ISZERO", condition));
    this.scoped(action);
    const [skip, only, more] = code.slice(start, start + 3);
    if (skip?.kind === "jump" && skip.label === end && only?.kind === "abort" && !only.condition && !more) {
      // A jump over a lone abort becomes a conditional abort, which needs no label.
      code.splice(start, 2, { ...only, condition: truth(condition) });
      this.isLive = true;
    } else this.place(end);
  }

  /** Repeats `body` until it jumps to the label that it is given. */
  loop(body: (exit: symbol) => void): void {
    const [top, exit] = [Symbol(), Symbol()];
    this.emit({ kind: "label", label: top });
    this.scoped(() => body(exit));
    this.jump(top);
    this.place(exit);
  }

  /** Runs `body` for each index below `count`. */
  times(count: number, body: (index: Word) => void, unrollUpTo = 1): void {
    if (count <= unrollUpTo) {
      for (let index = 0; index < count; index++) body(word(index));
      return;
    }
    this.scoped(() => {
      const counter = this.variable(0);
      this.loop((exit) => {
        body(load(counter));
        this.store(counter, op("ADD", load(counter), 1));
        this.jump(exit, op("EQ", load(counter), count));
      });
    });
  }

  /** Frees, afterwards, the frame words that `action` takes. */
  scoped(action: () => void): void {
    const { usedWords } = this;
    action();
    this.usedWords = usedWords;
  }

  /** Frame words with unknown content. */
  reserve(words: number): Location {
    const offset = BigInt(32 * this.usedWords);
    this.usedWords += words;
    if (this.usedWords > MAX_FRAME_WORDS)
      fail(this.span, `this function needs more than ${MAX_FRAME_WORDS} words of memory`);
    this.routine.frameWords = Math.max(this.routine.frameWords, this.usedWords);
    return { space: "memory", at: { kind: "frame", offset } };
  }

  variable(initial: Operand): Location {
    const location = this.reserve(1);
    this.store(location, initial);
    return location;
  }

  /** Computes a word now, to use later. */
  save(value: Word): Word {
    return isFixed(value) ? value : load(this.variable(value));
  }

  /** A word that is cheap to use several times, provided that no variable is written in between. */
  reusable(value: Word): Word {
    return value.kind === "op" && value.name === "MLOAD" && value.args[0]?.kind === "frame" ? value : this.save(value);
  }

  store(location: Location, value: Operand): void {
    this.emit({ kind: "run", word: storing(location, value) });
  }

  /** A map in storage stays where it is, so it can be given only itself or a new map. */
  private copyMap(to: Location, from: Location, { root }: ShapeOf<"map">): void {
    const handle = this.save(handleOf(from));
    const written = (place: Location): Word =>
      place.space === "either" ? eitherWay(place.at, written) : place.space === "storage" ? word(0) : handle;
    this.store(to, written(to));
    if (mayBeStored(to) && root === undefined) {
      this.abort(UNPLACED_MAP, op("ISZERO", op("OR", op("ISZERO", handle), op("EQ", handle, handleOf(to)))));
    }
  }

  private copyAroundMaps(to: Location, from: Location, shape: Shape): void {
    const copyAt = (offset: Operand, part: Shape) =>
      this.scoped(() => this.copy(advance(to, offset), advance(from, offset), part));
    if (shape.kind === "map") this.copyMap(to, from, shape);
    else if (shape.kind === "record") for (const field of shape.fields) copyAt(field.offset, field.shape);
    else if (shape.kind === "array")
      this.times(shape.length, (index) => copyAt(op("MUL", index, shape.item.words), shape.item));
    else if (shape.kind === "enum") {
      this.store(to, load(from));
      for (const [index, { payload }] of shape.variants.entries()) {
        this.when(op("EQ", load(from), index), () => {
          copyAt(1, payload);
          this.clear(advance(to, 1 + payload.words), shape.words - 1 - payload.words);
        });
      }
    }
  }

  copy(to: Location, from: Location, size: Size): void {
    const { words } = size;
    if (size.holdsMap && (mayBeStored(to) || mayBeStored(from))) {
      this.copyAroundMaps(to, from, size);
      return;
    }
    this.times(words, (index) => this.store(advance(to, index), load(advance(from, index))), MAX_UNROLLED_WORDS);
  }

  clear(to: Location, words: number): void {
    this.times(words, (index) => this.store(advance(to, index), 0), MAX_UNROLLED_WORDS);
  }

  /** A copy that may be written to. */
  duplicate(from: Location, size: Size): Location {
    const copy = this.reserve(size.words);
    this.copy(copy, from, size);
    return copy;
  }

  /** The value as it is now, safe from later writes. */
  freeze(from: Location, size: Size): Location {
    return from.isFrozen || size.words === 0 ? from : frozen(this.duplicate(from, size));
  }
}
