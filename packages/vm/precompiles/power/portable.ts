/** Square and multiply, with the given way to take a remainder. */
export function binaryPower(base: bigint, exponent: bigint, reduce: (value: bigint) => bigint): bigint {
  if (exponent === 0n) return reduce(1n);
  const reduced = reduce(base);
  let power = reduced;
  for (const bit of exponent.toString(2).slice(1)) {
    power = reduce(power * power);
    if (bit === "1") power = reduce(power * reduced);
  }
  return power;
}

export function portablePower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  return binaryPower(base, exponent, (value) => value % modulus);
}
