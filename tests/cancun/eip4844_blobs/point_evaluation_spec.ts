import { bls12_381 } from "@noble/curves/bls12-381.js";
import { sha256 } from "@noble/hashes/sha2.js";
import type { Hex } from "evmfill";
import { type G1, multiple } from "../../helpers/curve-points.js";
import { bytesOf, hexOf, join, numbers, words } from "../../helpers/precompile-call.js";

export const POINT_EVALUATION = numbers(20, 0x0a);
export const GAS = 50_000;
export const INPUT_SIZE = 192;
export const BLS_MODULUS = 52435875175126190479447740508185965837690552500527637822603658699938581184513n;

/** FIELD_ELEMENTS_PER_BLOB and BLS_MODULUS. */
export const SUCCESS = words(4096, BLS_MODULUS);

const { Point } = bls12_381.G1;

/** The generator times the secret of Ethereum's KZG ceremony, and times its square. */
const SECRET = Point.fromHex(
  "ad3eb50121139aa34db1d545093ac9374ab7bca2c0f3bf28e27c8dcd8fc7cb42d25926fc0c97b336e9f0fb35e5a04c81",
);
const SECRET_SQUARED = Point.fromHex(
  "8029c8ce0d2dce761a7f29c2df2290850c85bdfaec2955626d7acc8864aeb01fe16c9e156863dc63b6c22553910e27c1",
);

interface Opening {
  readonly z: bigint;
  readonly y: bigint;
  readonly commitment: Hex;
  readonly proof: Hex;
}

/** The three top bits say: compressed, infinity, and the larger of the two values of y. */
export function compress(point: G1): Hex {
  const { x, y } = point.toAffine();
  const flags = point.is0() ? 0b110n : 2n * y > Point.Fp.ORDER ? 0b101n : 0b100n;
  return numbers(48, (flags << 381n) | x);
}

/** Opens a + bX + cX² at `z`. The proof commits to the quotient (b + cz) + cX. */
export function opening([a, b, c]: readonly [bigint, bigint, bigint], z: bigint): Opening {
  return {
    z,
    y: (a + b * z + c * z * z) % BLS_MODULUS,
    commitment: compress(multiple(Point, a).add(SECRET.multiplyUnsafe(b)).add(SECRET_SQUARED.multiplyUnsafe(c))),
    proof: compress(multiple(Point, b + c * z).add(SECRET.multiplyUnsafe(c))),
  };
}

export function versionedHash(commitment: Hex, version = 1): Hex {
  return join(numbers(1, version), hexOf(sha256(bytesOf(commitment)).subarray(1)));
}

export function evaluationInput({ z, y, commitment, proof }: Opening, hash = versionedHash(commitment)): Hex {
  return join(hash, words(z, y), commitment, proof);
}
