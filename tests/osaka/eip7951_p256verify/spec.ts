import { p256 } from "@noble/curves/nist.js";
import { testGroup } from "evmfill";
import { type G1, keyForSignature } from "../../helpers/curve-points.js";
import { numbers } from "../../helpers/precompile-call.js";

export const eip7951 = testGroup().referenceSpec(7951, "9523ad04bd1a7e0024913a2131e768416d3a03e4");

export const P256VERIFY = numbers(20, 0x100);
export const GAS = 6_900;
export const INPUT_SIZE = 160;

export const FIELD_MODULUS = 0xffffffff00000001000000000000000000000000ffffffffffffffffffffffffn;
export const GROUP_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;

/** The five words of the input, in order. */
export interface Signed {
  readonly digest: bigint;
  readonly r: bigint;
  readonly s: bigint;
  readonly x: bigint;
  readonly y: bigint;
}

/** A valid signature with the given nonce point and `s`. */
export function signed(digest: bigint, noncePoint: G1, s: bigint): Signed {
  return { digest, s, ...keyForSignature(p256.Point, noncePoint, digest, s) };
}

export function p256Input({ digest, r, s, x, y }: Signed) {
  return numbers(32, digest, r, s, x, y);
}
