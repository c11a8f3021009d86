/**
 * Turns a formula, written with ordinary functions, into kernel calls. Adding and scaling emit nothing: a value is a
 * sum of small multiples of stored elements, and it is worked out, in one pass, only when something multiplies it.
 */
import { wasm } from "../../../support/index.js";
import type { Kernels } from "./kernels.js";

const { call } = wasm.control;

/** Longer sums are split, to keep the kernels few and their operands in registers. */
const MAX_TERMS = 6;

/** Where an element is stored. */
export interface Slot {
  readonly id: string;
  readonly address: wasm.Code;
}

export type Sum = ReadonlyMap<Slot, number>;

/** How a structure of elements lies in memory: one element after another. */
export interface Shape<T> {
  readonly elements: number;
  build(next: () => Sum): T;
}

export interface Ring<T> extends Shape<T> {
  add(...values: T[]): T;
  sub(value: T, ...others: T[]): T;
  scale(value: T, factor: number): T;
  mul(a: T, b: T): T;
  square(value: T): T;
}

export type Pair<T> = readonly [T, T];
export type Triple<T> = readonly [T, T, T];

export function pairOf<T>(shape: Shape<T>): Shape<Pair<T>> {
  return { elements: 2 * shape.elements, build: (next) => [shape.build(next), shape.build(next)] };
}

export function tripleOf<T>(shape: Shape<T>): Shape<Triple<T>> {
  return { elements: 3 * shape.elements, build: (next) => [shape.build(next), shape.build(next), shape.build(next)] };
}

export const ZERO: Sum = new Map();

export function stored(slot: Slot): Sum {
  return new Map([[slot, 1]]);
}

function sumsOf(value: unknown): Sum[] {
  return Array.isArray(value) ? value.flatMap(sumsOf) : [value as Sum];
}

/** The prime field, recording what is done in it. */
export class Recorder implements Ring<Sum> {
  readonly elements = 1;
  private steps: wasm.Code[] = [];
  private readonly results = new Map<string, Slot>();

  constructor(
    private readonly kernels: Kernels,
    private readonly one: Slot,
    private readonly temporary: (index: number) => number,
  ) {}

  build(next: () => Sum): Sum {
    return next();
  }

  add(...values: Sum[]): Sum {
    const sum = new Map<Slot, number>();
    for (const [slot, coefficient] of values.flatMap((value) => [...value])) {
      const joined = coefficient + (sum.get(slot) ?? 0);
      if (joined === 0) sum.delete(slot);
      else sum.set(slot, joined);
    }
    return sum;
  }

  sub(value: Sum, ...others: Sum[]): Sum {
    return this.add(value, this.scale(this.add(...others), -1));
  }

  scale(value: Sum, factor: number): Sum {
    return factor === 0 ? ZERO : new Map(Array.from(value, ([slot, coefficient]) => [slot, coefficient * factor]));
  }

  /** Multiplying by zero or a small constant is free, so sparse operands need no formulas of their own. */
  mul(a: Sum, b: Sum): Sum {
    const [left, right] = [this.smallValue(a), this.smallValue(b)];
    if (left !== undefined) return this.scale(b, left);
    if (right !== undefined) return this.scale(a, right);
    return a === b ? this.product("square", a) : this.product("multiply", a, b);
  }

  square(value: Sum): Sum {
    return this.mul(value, value);
  }

  /** a·b + sign·c·d */
  dot(a: Sum, b: Sum, sign: 1 | -1, c: Sum, d: Sum): Sum {
    if ([a, b, c, d].some((value) => this.smallValue(value) !== undefined)) {
      return this.add(this.mul(a, b), this.scale(this.mul(c, d), sign));
    }
    return this.product(sign > 0 ? "productSum" : "productDifference", a, b, c, d);
  }

  /** The code of a formula. It writes to `out` last of all, so `out` may be one of the inputs. */
  record(out: wasm.Code, formula: () => unknown): wasm.Code {
    this.steps = [];
    this.results.clear();
    const { copy, stride } = this.kernels;
    const slots = sumsOf(formula()).map((sum) => {
      const slot = this.store(sum);
      return [...this.results.values()].includes(slot) ? slot : this.step("copy", copy, [slot]);
    });
    const target = (index: number) => wasm.i32.add(out, wasm.i32.const(index * stride));
    return [this.steps, slots.map((slot, index) => call(copy, target(index), slot.address))];
  }

  private smallValue(value: Sum): number | undefined {
    if (value.size === 0) return 0;
    return value.size === 1 ? value.get(this.one) : undefined;
  }

  private product(name: "square" | "multiply" | "productSum" | "productDifference", ...operands: Sum[]): Sum {
    return stored(
      this.step(
        name,
        this.kernels[name],
        operands.map((operand) => this.store(operand)),
      ),
    );
  }

  private store(value: Sum): Slot {
    const terms = [...value].sort(([, a], [, b]) => b - a);
    const [first] = terms;
    if (terms.length === 1 && first?.[1] === 1) return first[0];
    if (terms.length > MAX_TERMS) {
      const head = stored(this.store(new Map(terms.slice(0, MAX_TERMS))));
      return this.store(this.add(head, new Map(terms.slice(MAX_TERMS))));
    }
    const coefficients = terms.map(([, coefficient]) => coefficient);
    return this.step(
      coefficients.join(),
      this.kernels.linear(coefficients),
      terms.map(([slot]) => slot),
    );
  }

  /** A repeated step is done once. */
  private step(name: string, kernel: wasm.WasmFunction, operands: readonly Slot[]): Slot {
    const key = `${name} ${operands.map((operand) => operand.id)}`;
    let result = this.results.get(key);
    if (!result) {
      result = { id: `#${this.results.size}`, address: wasm.i32.const(this.temporary(this.results.size)) };
      this.results.set(key, result);
      this.steps.push(call(kernel, result.address, ...operands.map((operand) => operand.address)));
    }
    return result;
  }
}
