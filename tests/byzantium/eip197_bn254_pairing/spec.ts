import { bn254 } from "@noble/curves/bn254.js";
import { type Fork, type Hex, testGroup } from "evmfill";
import { type G2, multiple } from "../../helpers/curve-points.js";
import { join, numbers, words } from "../../helpers/precompile-call.js";
import { g1 } from "../eip196_bn254_add_mul/spec.js";

export const eip197 = testGroup().referenceSpec(197, "9f9b3d33440e7c122b6c9192facfc380bc009422");

export const BN254_PAIRING = numbers(20, 8);
export const PAIR_SIZE = 192;

/** EIP-1108 lowers both terms. */
export function price(fork: Fork, pairCount: number): number {
  return fork.isEipEnabled("EIP1108") ? 45_000 + 34_000 * pairCount : 100_000 + 80_000 * pairCount;
}

/** The imaginary part of a coordinate comes first. */
export function g2Coordinates(point: G2): bigint[] {
  const { x, y } = point.toAffine();
  return [x.c1, x.c0, y.c1, y.c0];
}

export function g2(scalar: bigint | number): Hex {
  return words(...g2Coordinates(multiple(bn254.G2.Point, scalar)));
}

/** Multiples of the two generators. A list of pairs passes the check if the products `a·b` add up to zero. */
export function pair(a: bigint | number, b: bigint | number): Hex {
  return join(g1(a), g2(b));
}
