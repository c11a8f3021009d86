/**
 * Montgomery multiplication as WebAssembly. WebAssembly has no wide multiplication, so a number is a row of narrow
 * limbs, 32 bits apart, whose products add up in 64 bits with no carries. The top limb is signed, and the others are
 * not.
 * https://cacr.uwaterloo.ca/hac/about/chap14.pdf, algorithm 14.36
 */
import { wasm } from "../../../support/index.js";

type Code = wasm.Code;
const { func, i64, times } = wasm;
const { set } = wasm.control;

export const total = (terms: readonly Code[]): Code => terms.reduce(i64.add);
export const limbAt = (element: Code, index: number): Code => i64.load32Signed(element, 4 * index);
export const scaled = (value: Code, factor: number): Code => (factor === 1 ? value : i64.mul(value, i64.const(factor)));

/** By Newton's method, which doubles the number of right bits at each step. */
export function inverseModPowerOfTwo(odd: bigint, bits: number): bigint {
  let inverse = 1n;
  for (let right = 1; right < bits; right *= 2) {
    inverse = BigInt.asUintN(2 * right, inverse * (2n - BigInt.asUintN(2 * right, odd) * inverse));
  }
  return BigInt.asUintN(bits, inverse);
}

export abstract class Limbs {
  /** The bytes of a number in memory. */
  readonly stride: number;
  protected readonly mask: Code;
  protected readonly shift: Code;
  /** The inverse of the negated modulus, modulo the size of a limb. */
  protected abstract readonly negatedInverse: Code;

  constructor(
    readonly limbBits: number,
    readonly limbCount: number,
  ) {
    this.stride = 8 * Math.ceil(limbCount / 2);
    this.mask = i64.const(2 ** limbBits - 1);
    this.shift = i64.const(limbBits);
  }

  /** A product with a limb of the modulus; nothing where that limb is known to be zero. */
  protected abstract timesModulus(factor: Code, index: number): Code[];

  protected loaded(newLocal: wasm.NewLocal, element: Code): { limbs: wasm.Local[]; load: Code } {
    const limbs = times(this.limbCount, () => newLocal("i64"));
    return { limbs, load: limbs.map((limb, index) => set(limb, limbAt(element, index))) };
  }

  /** Adds `terms` to the carry, and moves its low bits to a limb of `out`. */
  protected carryInto(out: Code, index: number, carry: wasm.Local, terms: readonly Code[]): Code {
    const sum = set(carry, total([...terms, carry]));
    if (index === this.limbCount - 1) return [sum, i64.store32(out, carry, 4 * index)];
    return [sum, i64.store32(out, i64.and(carry, this.mask), 4 * index), set(carry, i64.shrSigned(carry, this.shift))];
  }

  /** Finds the factor whose product with the modulus clears a column's low bits, and what the column then carries. */
  protected clearColumn(carry: wasm.Local, factor: wasm.Local, column: Code): Code {
    return [
      set(carry, column),
      set(factor, i64.and(i64.mul(carry, this.negatedInverse), this.mask)),
      set(carry, i64.shrSigned(total([carry, ...this.timesModulus(factor, 0)]), this.shift)),
    ];
  }

  /** Adds the multiple of the modulus that clears the lowest `cleared` columns, and stores the columns above them. */
  protected montgomery(newLocal: wasm.NewLocal, out: Code, cleared: number, column: (index: number) => Code[]): Code {
    const carry = newLocal("i64");
    const factors = times(cleared, () => newLocal("i64"));
    return times(cleared + this.limbCount, (index) => {
      const known = factors.slice(0, index).flatMap((factor, at) => this.timesModulus(factor, index - at));
      const terms = [...column(index), ...known];
      const factor = factors[index];
      if (!factor) return this.carryInto(out, index - cleared, carry, terms);
      return this.clearColumn(carry, factor, total([...terms, carry]));
    });
  }

  private column(left: readonly Code[], right: readonly Code[], index: number): Code[] {
    return left.flatMap((limb, at) => {
      const other = right[index - at];
      return other ? [i64.mul(limb, other)] : [];
    });
  }

  /** `(out, a, b)`: a·b. */
  readonly multiply = func(["i32", "i32", "i32"], [], (newLocal, out, left, right) => {
    const [a, b] = [this.loaded(newLocal, left), this.loaded(newLocal, right)];
    return [a.load, b.load, this.montgomery(newLocal, out, this.limbCount, (at) => this.column(a.limbs, b.limbs, at))];
  });

  /** `(out, a)`: a². */
  readonly square = func(["i32", "i32"], [], (newLocal, out, element) => {
    const { limbs, load } = this.loaded(newLocal, element);
    const column = (index: number) => {
      const below = this.column(limbs.slice(0, Math.ceil(index / 2)), limbs, index);
      const middle = limbs[index / 2];
      return [...(below.length > 0 ? [scaled(total(below), 2)] : []), ...(middle ? [i64.mul(middle, middle)] : [])];
    };
    return [load, this.montgomery(newLocal, out, this.limbCount, column)];
  });
}
