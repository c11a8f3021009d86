/** Exponentiation by OpenSSL. Node offers it only as RSA: encrypting without padding raises to the public exponent. */
import { constants, createPublicKey, publicEncrypt } from "node:crypto";
import { bigIntToBytes, bytesToBigInt } from "../../../types/index.js";

/** OpenSSL wants an exponent below the modulus, and of at most 64 bits once the modulus is longer than this. */
const ANY_EXPONENT_SIZE = 384;
const MAX_SIZE = 2048;

function base64url(value: bigint): string {
  return Buffer.from(bigIntToBytes(value)).toString("base64url");
}

/** For an odd modulus. Gives undefined where OpenSSL refuses the key, which depends on its version and policy. */
export function opensslPower(base: bigint, exponent: bigint, modulus: bigint): bigint | undefined {
  const size = bigIntToBytes(modulus).length;
  if (size > MAX_SIZE) return undefined;
  const n = base64url(modulus);
  const raise = (value: bigint, power: bigint) => {
    if (power === 0n) return 1n;
    const key = createPublicKey({ key: { kty: "RSA", n, e: base64url(power) }, format: "jwk" });
    return bytesToBigInt(publicEncrypt({ key, padding: constants.RSA_NO_PADDING }, bigIntToBytes(value, size)));
  };
  const isShort = size <= ANY_EXPONENT_SIZE;
  const limit = isShort ? modulus : 1n << 64n;
  const digitBits = isShort ? 8 * (size - 1) - 1 : 63;
  try {
    let [product, factor, rest] = [1n, base % modulus, exponent];
    for (; rest >= limit; rest >>= BigInt(digitBits)) {
      product = (product * raise(factor, BigInt.asUintN(digitBits, rest))) % modulus;
      factor = raise(factor, 1n << BigInt(digitBits));
    }
    return (product * raise(factor, rest)) % modulus;
  } catch {
    return undefined;
  }
}
