/**
 * Formulas for the extension fields: Fp2 = Fp[i], Fp6 = Fp2[v] with v³ = ξ, and Fp12 = Fp6[w] with w² = v. The upper
 * two multiply by Karatsuba's method, which trades products of the level below for sums.
 * https://eprint.iacr.org/2006/471
 */
import { type Pair, pairOf, type Recorder, type Ring, type Shape, type Sum, type Triple, tripleOf } from "./formula.js";

export type Fp2 = Pair<Sum>;
type Fp6 = Triple<Fp2>;
export type Fp12 = Pair<Fp6>;

/** Adding and scaling work part by part. */
function partwise<Part, T extends readonly Part[]>(base: Ring<Part>, shape: Shape<T>) {
  const each = (value: T, compute: (part: Part, index: number) => Part) => value.map(compute) as readonly Part[] as T;
  const parts = (values: readonly T[], index: number) => values.map((value) => value[index] as Part);
  return {
    ...shape,
    add: (...values: T[]) => each(values[0] as T, (_, index) => base.add(...parts(values, index))),
    sub: (value: T, ...others: T[]) => each(value, (part, index) => base.sub(part, ...parts(others, index))),
    scale: (value: T, factor: number) => each(value, (part) => base.scale(part, factor)),
  };
}

/** Karatsuba's a·d + b·c, given a·c and b·d. */
function crossTerms<T>(ring: Ring<T>, [a, b]: Pair<T>, [c, d]: Pair<T>, ac: T, bd: T): T {
  return ring.sub(ring.mul(ring.add(a, b), ring.add(c, d)), ac, bd);
}

export class Tower {
  readonly fp2: Ring<Fp2>;
  readonly fp6: Ring<Fp6>;
  readonly fp12: Ring<Fp12>;

  /** ξ is `xiReal` + i. */
  constructor(
    private readonly fp: Recorder,
    readonly xiReal: number,
  ) {
    const fp2: Ring<Fp2> = {
      ...partwise<Sum, Fp2>(fp, pairOf(fp)),
      mul: ([a, b], [c, d]) => [fp.dot(a, c, -1, b, d), fp.dot(a, d, 1, b, c)],
      square: ([a, b]) => [fp.mul(fp.add(a, b), fp.sub(a, b)), fp.scale(fp.mul(a, b), 2)],
    };
    const fp6: Ring<Fp6> = {
      ...partwise<Fp2, Fp6>(fp2, tripleOf(fp2)),
      mul: ([a0, a1, a2], [b0, b1, b2]) => {
        const [v0, v1, v2] = [fp2.mul(a0, b0), fp2.mul(a1, b1), fp2.mul(a2, b2)];
        return [
          fp2.add(v0, this.timesXi(crossTerms(fp2, [a1, a2], [b1, b2], v1, v2))),
          fp2.add(crossTerms(fp2, [a0, a1], [b0, b1], v0, v1), this.timesXi(v2)),
          fp2.add(crossTerms(fp2, [a0, a2], [b0, b2], v0, v2), v1),
        ];
      },
      square: (value) => fp6.mul(value, value),
    };
    const timesV = ([a0, a1, a2]: Fp6): Fp6 => [this.timesXi(a2), a0, a1];
    this.fp2 = fp2;
    this.fp6 = fp6;
    this.fp12 = {
      ...partwise<Fp6, Fp12>(fp6, pairOf(fp6)),
      mul: (a, b) => {
        const [low, high] = [fp6.mul(a[0], b[0]), fp6.mul(a[1], b[1])];
        return [fp6.add(low, timesV(high)), crossTerms(fp6, a, b, low, high)];
      },
      square: ([a, b]) => {
        const ab = fp6.mul(a, b);
        return [fp6.sub(fp6.mul(fp6.add(a, b), fp6.add(a, timesV(b))), ab, timesV(ab)), fp6.scale(ab, 2)];
      },
    };
  }

  timesXi([a, b]: Fp2): Fp2 {
    const { fp, xiReal } = this;
    return [fp.sub(fp.scale(a, xiReal), b), fp.add(fp.scale(b, xiReal), a)];
  }

  conjugate2([a, b]: Fp2): Fp2 {
    return [a, this.fp.scale(b, -1)];
  }

  /** The power p⁶, which inverts a member of the cyclotomic subgroup. */
  conjugate12([a, b]: Fp12): Fp12 {
    return [a, this.fp6.scale(b, -1)];
  }

  /** The power p, given `factor(k)`, which is ξ^(k(p - 1)/6). */
  frobenius(value: Fp12, factor: (power: number) => Fp2): Fp12 {
    const half = ([a, b, c]: Fp6, first: number): Fp6 => {
      const map = (part: Fp2, power: number) => this.fp2.mul(this.conjugate2(part), factor(first + power));
      return [map(a, 0), map(b, 2), map(c, 4)];
    };
    return [half(value[0], 0), half(value[1], 1)];
  }

  /** Granger and Scott's squaring in the cyclotomic subgroup. https://eprint.iacr.org/2009/565 */
  cyclotomicSquare([[g0, g2, g4], [g1, g3, g5]]: Fp12): Fp12 {
    const { fp2 } = this;
    const square4 = (a: Fp2, b: Fp2): Pair<Fp2> => {
      const [aa, bb] = [fp2.square(a), fp2.square(b)];
      return [fp2.add(aa, this.timesXi(bb)), fp2.sub(fp2.square(fp2.add(a, b)), aa, bb)];
    };
    const mix = (squared: Fp2, old: Fp2, sign: number) => fp2.add(fp2.scale(squared, 3), fp2.scale(old, 2 * sign));
    const [a, b, c] = [square4(g0, g3), square4(g1, g4), square4(g2, g5)];
    return [
      [mix(a[0], g0, -1), mix(b[0], g2, -1), mix(c[0], g4, -1)],
      [mix(this.timesXi(c[1]), g1, 1), mix(a[1], g3, 1), mix(b[1], g5, 1)],
    ];
  }
}
