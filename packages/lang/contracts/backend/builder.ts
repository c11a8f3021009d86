import type { OpcodeName } from "../../../forks/index.js";
import type { Shape } from "../check/shape.js";
import { fail, type Span } from "../syntax/source.js";
import { type Abort, type Instruction, type Operand, op, type Routine, truth, type Word, word } from "./words.js";

/** Where a value is. Nothing is read until a word of it is loaded. */
export interface Location {
  /** For `value`, `at` is the value itself, which is one word or none. */
  readonly space: "value" | "memory" | "storage";
  /** An address or a slot never changes while its location is in use. */
  readonly at: Word;
  /** No write can change it while it is in use, so it needs no copy. */
  readonly isFrozen?: boolean;
}

type Size = Pick<Shape, "words" | "holdsMap">;
type WithoutSpan<T> = T extends unknown ? Omit<T, "span"> : never;

export const ONE_WORD: Size = { words: 1 };
const MAX_FRAME_WORDS = 65_536;
const MAX_UNROLLED_WORDS = 5;
/** Opcodes that are cheaper to repeat than to save, and whose result a call cannot change. */
const FIXED_OPCODES: readonly OpcodeName[] = ["CALLER", "CALLVALUE", "ADDRESS", "ORIGIN", "CALLDATALOAD"];

function isFixed(value: Word): boolean {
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

export function load({ space, at }: Location): Word {
  return space === "value" ? at : op(space === "memory" ? "MLOAD" : "SLOAD", at);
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

  store({ space, at }: Location, value: Operand): void {
    if (space === "value") throw new Error("Compiler fault: a store to a value");
    this.run(space === "memory" ? "MSTORE" : "SSTORE", at, value);
  }

  copy(to: Location, from: Location, { words, holdsMap }: Size): void {
    if (holdsMap && (to.space === "storage" || from.space === "storage")) {
      fail(this.span, "a value that holds a `StorageMap` cannot be copied or replaced; use it where it is stored");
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
