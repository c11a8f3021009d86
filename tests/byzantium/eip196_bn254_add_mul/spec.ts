import { bn254 } from "@noble/curves/bn254.js";
import { type Fork, type Hex, testGroup } from "evmfill";
import { multiple } from "../../helpers/curve-points.js";
import { numbers, words } from "../../helpers/precompile-call.js";

export const eip196 = testGroup().referenceSpec(196, "6538d198b1db10784ddccd6931888d7ae718de75");

export const BN254_ADD = numbers(20, 6);
export const BN254_MUL = numbers(20, 7);

export const FIELD_MODULUS = 21888242871839275222246405745257275088696311157297823662689037894645226208583n;
export const GROUP_ORDER = 21888242871839275222246405745257275088548364400416034343698204186575808495617n;

/** EIP-1108 lowers both prices. */
export function prices(fork: Fork): { add: number; mul: number } {
  return fork.isEipEnabled("EIP1108") ? { add: 150, mul: 6_000 } : { add: 500, mul: 40_000 };
}

/** A multiple of the generator (1, 2), encoded. Infinity is (0, 0). */
export function g1(scalar: bigint | number): Hex {
  const { x, y } = multiple(bn254.G1.Point, scalar).toAffine();
  return words(x, y);
}

export const BAD_G1 = {
  off_curve: words(1, 3),
  x_zero: words(0, 2),
  y_zero: words(1, 0),
  x_unreduced: words(1n + FIELD_MODULUS, 2),
  y_unreduced: words(1, 2n + FIELD_MODULUS),
  infinity_unreduced: words(FIELD_MODULUS, 0),
};
