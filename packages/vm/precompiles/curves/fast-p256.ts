/**
 * ECDSA verification on secp256r1, in WebAssembly: the x of (digest/s)·G + (r/s)·key must be r, modulo the order. The
 * two multiples share their doublings. OpenSSL cannot serve, because Node will not verify a bare digest.
 * https://eips.ethereum.org/EIPS/eip-7951
 */

import { lazy } from "../../../support/index.js";
import { bigIntToBytes, bytesToBigInt } from "../../../types/index.js";
import { PrimeField } from "../field/fields.js";
import { Machine } from "../field/machine.js";
import { digitsOf, fillTable, productOfPowers } from "../field/powers.js";
import type { Verifier } from "./curve.js";
import { Points } from "./jacobian.js";

const MODULUS = 0xffffffff00000001000000000000000000000000ffffffffffffffffffffffffn;
const ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
const B = 0x5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604bn;
const GENERATOR_X = 0x6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296n;
const GENERATOR_Y = 0x4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5n;

/** The generator's table is made once, so it can be larger. */
const GENERATOR_BITS = 7;
const KEY_BITS = 4;

export const fastP256 = lazy((): Verifier => {
  const points = new Points(new PrimeField(new Machine(MODULUS)), { a: -3, b: [B] });
  const scalars = new PrimeField(new Machine(ORDER));
  const scalar = scalars.machine.allocate(1);
  const entries = (bits: number) => 2 ** (bits - 1);
  const generator = points.allocate(entries(GENERATOR_BITS) + 1);
  const key = points.allocate(entries(KEY_BITS) + 1);
  const sum = points.allocate(1);
  points.read(generator, bigIntToBytes((GENERATOR_X << 256n) | GENERATOR_Y, 64));
  fillTable(points, generator, entries(GENERATOR_BITS));

  return (digest, signature, publicKey) => {
    const r = bytesToBigInt(signature.subarray(0, 32));
    if (r === 0n || r >= ORDER || !scalars.read(scalar, signature.subarray(32)) || scalars.isZero(scalar)) return false;
    if (!points.read(key, publicKey) || points.isInfinity(key)) return false;
    scalars.invert(scalar, scalar);
    const inverse = scalars.toBigInt(scalar);
    fillTable(points, key, entries(KEY_BITS));
    productOfPowers(points, sum, [
      { table: generator, digits: digitsOf((bytesToBigInt(digest) * inverse) % ORDER, GENERATOR_BITS, true) },
      { table: key, digits: digitsOf((r * inverse) % ORDER, KEY_BITS, true) },
    ]);
    // Infinity is written as zeros, and `r` is not zero.
    return bytesToBigInt(points.write(sum).subarray(0, 32)) % ORDER === r;
  };
});
