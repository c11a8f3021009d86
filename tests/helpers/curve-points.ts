/** Points for tests of the curve precompiles. The arithmetic is noble's, which shares nothing with the built-in VM. */
import type { BlsCurvePair } from "@noble/curves/abstract/bls.js";
import type { Fp2 } from "@noble/curves/abstract/tower.js";
import type { WeierstrassPoint, WeierstrassPointCons } from "@noble/curves/abstract/weierstrass.js";

export type G1 = WeierstrassPoint<bigint>;
export type G2 = WeierstrassPoint<Fp2>;

/** A multiple of the generator, by any integer. */
export function multiple<T>(Point: WeierstrassPointCons<T>, scalar: bigint | number): WeierstrassPoint<T> {
  if (scalar < 0) return multiple(Point, -scalar).negate();
  // A copy, because noble builds a large table for the generator itself.
  return Point.fromAffine(Point.BASE.toAffine()).multiplyUnsafe(Point.Fn.create(BigInt(scalar)));
}

/** The first point of the curve whose x is `from`, or `from` plus some number of ones. */
export function pointFrom<T>(Point: WeierstrassPointCons<T>, from: T): WeierstrassPoint<T> {
  const { Fp } = Point;
  const { a, b } = Point.CURVE();
  try {
    return Point.fromAffine({ x: from, y: Fp.sqrt(Fp.add(Fp.mul(Fp.add(Fp.sqr(from), a), from), b)) });
  } catch {
    return pointFrom(Point, Fp.add(from, Fp.ONE));
  }
}

/** Nearly every point of a twist is outside the subgroup. */
export function outsideG2(curve: BlsCurvePair): G2 {
  return pointFrom(curve.G2.Point, { c0: 1n, c1: 1n });
}

/** An ECDSA signature whose nonce point is `point`, made to hold by choosing the public key: (s·point - digest·G)/r. */
export function keyForSignature(Point: WeierstrassPointCons<bigint>, point: G1, digest: bigint, s: bigint) {
  const { Fn } = Point;
  const r = Fn.create(point.toAffine().x);
  const key = point.multiplyUnsafe(Fn.div(s, r)).subtract(multiple(Point, Fn.div(Fn.create(digest), r)));
  return { r, ...key.toAffine() };
}
