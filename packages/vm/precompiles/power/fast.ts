/** Modular exponentiation. The modulus is split into an odd part and a power of two, which each have a quick method. */
import { inverseModPowerOfTwo } from "../field/limbs.js";
import { opensslPower } from "./openssl.js";
import { binaryPower, portablePower } from "./portable.js";
import { isSmall, smallPower } from "./small.js";

/** Below this, setting up costs more than the few multiplications do. */
const MIN_EXPONENT = 16n;

function oddPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  if (modulus === 1n) return 0n;
  if (isSmall(modulus)) return smallPower(base, exponent, modulus);
  return opensslPower(base, exponent, modulus) ?? portablePower(base, exponent, modulus);
}

function truncatedPower(base: bigint, exponent: bigint, bits: number): bigint {
  if ((base & 1n) === 0n && exponent >= bits) return 0n;
  // The order of an odd number divides 2^bits.
  return binaryPower(base, BigInt.asUintN(bits, exponent), (value) => BigInt.asUintN(bits, value));
}

export function fastPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  if (exponent < MIN_EXPONENT) return portablePower(base, exponent, modulus);
  if (modulus & 1n) return oddPower(base, exponent, modulus);
  const twos = (modulus & -modulus).toString(2).length - 1;
  const odd = modulus >> BigInt(twos);
  const [modOdd, modTwos] = [oddPower(base, exponent, odd), truncatedPower(base, exponent, twos)];
  return modOdd + odd * BigInt.asUintN(twos, (modTwos - modOdd) * inverseModPowerOfTwo(odd, twos));
}
