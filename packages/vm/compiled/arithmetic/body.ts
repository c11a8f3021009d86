import { wasm } from "../../../support/index.js";
import { ALL_ONES, code, type Limb } from "./limbs.js";

const { i32, i64, control } = wasm;

/** 256 bits, least significant limb first. Each limb is a constant or a local, so it can be used many times. */
export type Word = readonly [Limb, Limb, Limb, Limb];
type LimbIndex = 0 | 1 | 2 | 3;
export const LIMBS = [0, 1, 2, 3] as const;
export const ZERO: Word = [0n, 0n, 0n, 0n];
export const ONE: Word = [1n, 0n, 0n, 0n];

export function constantWord(value: bigint): Word {
  return [value & ALL_ONES, (value >> 64n) & ALL_ONES, (value >> 128n) & ALL_ONES, value >> 192n];
}

export function knownValue([a, b, c, d]: Word): bigint | undefined {
  if (typeof a !== "bigint" || typeof b !== "bigint" || typeof c !== "bigint" || typeof d !== "bigint")
    return undefined;
  return a | (b << 64n) | (c << 128n) | (d << 192n);
}

/** The statements of a function, in order. */
export class Body {
  readonly statements: wasm.Code[] = [];
  private readonly kept = new Set<Limb>();

  constructor(readonly newLocal: wasm.NewLocal) {}

  emit(...statements: wasm.Code[]): void {
    this.statements.push(statements);
  }

  /** Emits a branch. Values that are kept inside it must not be used afterwards. */
  when(condition: wasm.Code, then: () => void, otherwise?: () => void): void {
    this.statements.push(control.when(condition, this.capture(then), otherwise && this.capture(otherwise)));
  }

  /** The statements that `build` emits, for the caller to place. */
  capture(build: () => void): wasm.Code {
    const start = this.statements.length;
    build();
    return this.statements.splice(start);
  }

  /** Evaluates a limb here, once. */
  keep(limb: Limb): Limb {
    if (typeof limb === "bigint" || this.kept.has(limb)) return limb;
    const local = this.newLocal("i64");
    this.statements.push(control.set(local, limb));
    this.kept.add(local);
    return local;
  }

  word(limb: (index: LimbIndex) => Limb): Word {
    return [this.keep(limb(0)), this.keep(limb(1)), this.keep(limb(2)), this.keep(limb(3))];
  }

  narrowWord(limb: Limb): Word {
    return [this.keep(limb), 0n, 0n, 0n];
  }

  /** Reads a little-endian word at `base + offset`. */
  load(offset: number, base = i32.const(0)): Word {
    return this.word((index) => i64.load(base, offset + 8 * index));
  }

  store(limbs: readonly Limb[], offset: number, base = i32.const(0)): void {
    this.statements.push(limbs.map((limb, index) => i64.store(base, code(limb), offset + 8 * index)));
  }
}

/** A function whose statements are emitted one after another. */
export function routine<const Params extends readonly wasm.ValueType[]>(
  params: Params,
  results: readonly wasm.ValueType[],
  build: (body: Body, ...params: { -readonly [Index in keyof Params]: wasm.Local }) => void,
): wasm.WasmFunction {
  return wasm.func(params, results, (newLocal, ...args) => {
    const body = new Body(newLocal);
    build(body, ...args);
    return body.statements;
  });
}
