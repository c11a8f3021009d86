/** Square and multiply. The exponent is big-endian bytes, and the modulus is above one. */
export function portablePower(base: bigint, exponent: Uint8Array, modulus: bigint): bigint {
  const reduced = base % modulus;
  let power = 1n;
  for (const byte of exponent) {
    for (let bit = 0x80; bit > 0; bit >>= 1) {
      if (power !== 1n) power = (power * power) % modulus;
      if (byte & bit) power = (power * reduced) % modulus;
    }
  }
  return power;
}
