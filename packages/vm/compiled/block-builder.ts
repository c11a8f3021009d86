import type { OpcodeName } from "../../forks/index.js";
import { wasm } from "../../support/index.js";
import { WORD_SIZE } from "../evm/memory.js";
import { Body, routine, type Word } from "./arithmetic/body.js";
import { add, asI32, code, type Limb, mul, shl, shr, sub } from "./arithmetic/limbs.js";
import { MEMORIES } from "./heap.js";
import { chargeOr, gasLeft, OUT_OF_GAS, priceOf, REFUSED, register, setRegister } from "./registers.js";

const { i32, i64, v128, memory, control } = wasm;

/** Offsets in WebAssembly are never negative, so words are addressed from this far below the top of the stack. */
const REACH = 1024 * WORD_SIZE;

/** More gas than a frame that uses compiled memory has, and little enough to be multiplied by a count of words. */
export const UNAFFORDABLE = 2 ** 40;

export const wordCount = (size: Limb): Limb => shr(add(size, 31n), 5n);

/** `(end) => paid`. A frame gets here only if it could not pay for memory past the end of the heap. */
export const expandMemory = routine(["i64"], ["i32"], (body, end) => {
  const unpaid = control.leave(i32.const(0));
  const cost = (words: Limb) =>
    add(mul(words, priceOf("memoryWord")), i64.div(code(mul(words, words)), priceOf("memoryQuadraticDivisor")));
  const size = register("memorySize");
  const words = body.keep(wordCount(end));
  const newSize = asI32(shl(words, 5n));
  body.emit(control.when(i32.gt(i32.add(register("memory"), newSize), i32.const(MEMORIES.end)), unpaid));
  const charge = body.keep(sub(cost(words), cost(body.keep(wordCount(i64.fromI32(size))))));
  body.emit(
    chargeOr(code(charge), unpaid),
    memory.fill(i32.add(register("memory"), size), i32.const(0), i32.sub(newSize, size)),
    setRegister("memorySize", newSize),
    i32.const(1),
  );
});

/** Adds one opcode to a block. */
export type Lowering = (block: BlockBuilder, immediate: Uint8Array) => void;
export type Lowerings = Readonly<Partial<Record<OpcodeName, Lowering>>>;

/**
 * Builds the function of one basic block. The stack is followed at compile time: pushes, pops, copies and swaps only
 * move words between positions, and what has changed is stored once, at the end.
 */
export class BlockBuilder extends Body {
  /** Positions count from the top of the stack as it was on entry: -1 is the top word. */
  private readonly words = new Map<number, Word>();
  private readonly loaded = new Map<number, Word>();
  private readonly named = new Map<string, Word>();
  private height = 0;
  private lowest = 0;
  private highest = 0;
  private readonly bottom = this.newLocal("i32");
  /** The fixed gas of the instructions after the current one, which is charged already. */
  prepaidGas = 0;
  /** How far into the block the current instruction is, in bytes. At the end it is the block's size. */
  offset = 0;
  /** Set by a jump. */
  outcome: wasm.Code | undefined;

  constructor(
    newLocal: wasm.NewLocal,
    private readonly start: wasm.Local,
    private readonly stackTop: wasm.Local,
  ) {
    super(newLocal);
  }

  /** The address in the code that is `distance` bytes after the current instruction. */
  position(distance = 0): wasm.Code {
    return i32.add(this.start, i32.const(this.offset + distance));
  }

  get gas(): Limb {
    return add(gasLeft, BigInt(this.prepaidGas));
  }

  /** Leaves the block with a flag for a failure. */
  fail(flag: number): wasm.Code {
    return control.leave(this.position(1 + flag), this.stackTop);
  }

  get outOfGas(): wasm.Code {
    return this.fail(OUT_OF_GAS);
  }

  /** Pays for memory up to `end`, which is more than there is. */
  growMemory(end: Limb): wasm.Code {
    return control.when(i32.eqz(control.call(expandMemory, code(end))), this.outOfGas);
  }

  chargePer(count: Limb, gas: Limb): void {
    const amount = this.keep(mul(count, gas));
    if (amount !== 0n) this.emit(chargeOr(code(amount), this.outOfGas));
  }

  /** A word that is the same throughout the block is built once. */
  once(name: string, build: () => Word): Word {
    const word = this.named.get(name) ?? build();
    this.named.set(name, word);
    return word;
  }

  /** Depth 0 is the top. */
  peek(depth: number): Word {
    const position = this.height - 1 - depth;
    this.lowest = Math.min(this.lowest, position);
    let word = this.words.get(position);
    if (!word) {
      word = this.load(REACH + WORD_SIZE * position, this.bottom);
      this.loaded.set(position, word);
      this.words.set(position, word);
    }
    return word;
  }

  drop(): void {
    this.words.delete(--this.height);
    this.lowest = Math.min(this.lowest, this.height);
  }

  pop(): Word {
    const word = this.peek(0);
    this.drop();
    return word;
  }

  push(word: Word): void {
    this.words.set(this.height++, word);
    this.highest = Math.max(this.highest, this.height);
  }

  swap(depth: number, otherDepth: number): void {
    const [word, other] = [this.peek(depth), this.peek(otherDepth)];
    this.words.set(this.height - 1 - depth, other).set(this.height - 1 - otherDepth, word);
  }

  /** A vector takes one store for two limbs. It repays its making if it is zero, or is stored several times. */
  private storeChangedWords(): void {
    const halves = [...this.words]
      .filter(([position, word]) => word !== this.loaded.get(position))
      .flatMap(([position, [a, b, c, d]]) => [
        { low: a, high: b, offset: REACH + WORD_SIZE * position },
        { low: c, high: d, offset: REACH + WORD_SIZE * position + 16 },
      ]);
    for (const { low, high, offset } of halves) {
      const copies = halves.filter((half) => half.low === low && half.high === high).length;
      if (low === 0n && high === 0n) this.emit(v128.store(this.bottom, v128.zero, offset));
      else if (copies > 2) this.emit(v128.store(this.bottom, v128.fromI64s(code(low), code(high)), offset));
      else this.store([low, high], offset, this.bottom);
    }
  }

  /** The checks of the stack's height, the instructions, and the two values that they end with. */
  protected parts(refuse: wasm.Code) {
    this.storeChangedWords();
    const topAt = (height: number) =>
      height === 0 ? this.stackTop : i32.add(this.stackTop, i32.const(WORD_SIZE * height));
    return {
      checks: [
        this.lowest < 0 ? control.when(i32.lt(topAt(this.lowest), register("stackBase")), refuse) : [],
        this.highest > 0 ? control.when(i32.gt(topAt(this.highest), register("stackLimit")), refuse) : [],
      ],
      body: [control.set(this.bottom, i32.sub(this.stackTop, i32.const(REACH))), this.statements],
      outcome: this.outcome ?? this.position(),
      newTop: topAt(this.height),
    };
  }

  /** The whole function. Its first lines check the stack and take the fixed gas of every instruction. */
  finish(fixedGas: number): wasm.Code {
    const refuse = control.leave(i32.or(this.start, i32.const(REFUSED)), this.stackTop);
    const { checks, body, outcome, newTop } = this.parts(refuse);
    return [checks, fixedGas === 0 ? [] : chargeOr(i64.const(fixedGas), refuse), body, outcome, newTop];
  }
}
