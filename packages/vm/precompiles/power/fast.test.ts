import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesToBigInt } from "../../../types/index.js";
import { fastPower } from "./fast.js";
import { opensslPower } from "./openssl.js";
import { portablePower } from "./portable.js";

const number = (maxSize: number) =>
  fc.oneof(
    fc.uint8Array({ maxLength: maxSize, size: "max" }).map(bytesToBigInt),
    fc.tuple(fc.nat(8 * maxSize), fc.bigInt(-1n, 1n)).map(([bits, offset]) => (1n << BigInt(bits)) + offset),
  );

test("the portable power obeys Fermat's little theorem", () => {
  expect(portablePower(3n, 2n ** 127n - 2n, 2n ** 127n - 1n)).toBe(1n);
  expect(portablePower(3n, 5n, 100n)).toBe(43n);
});

test.each([
  { modulusSize: 4, exponentSize: 8, numRuns: 1500 },
  { modulusSize: 80, exponentSize: 200, numRuns: 400 },
  { modulusSize: 600, exponentSize: 24, numRuns: 60 },
])("agrees with the portable one up to a modulus of $modulusSize bytes", ({ modulusSize, exponentSize, numRuns }) => {
  const modulus = fc
    .tuple(number(modulusSize), fc.oneof(fc.constant(0n), fc.bigInt(0n, 300n)))
    .map(([n, twos]) => (n || 1n) << twos);
  const agree = fc.property(number(modulusSize + 8), number(exponentSize), modulus, (base, exponent, m) => {
    expect(fastPower(base, exponent, m)).toBe(portablePower(base, exponent, m));
  });
  fc.assert(agree, { numRuns, seed: 198 });
});

test.each([20n, 700n, 20_000n])("a multiple of every prime factor gives zero, modulo 3^%i", (size) => {
  expect(fastPower(6n, size, 3n ** size)).toBe(0n);
});

test.each([600n, 3072n, 3073n])("OpenSSL accepts a modulus of %i bits with a longer exponent", (bits) => {
  // Modulo 2^bits - 1, powers of two repeat every `bits` steps.
  const exponent = 3n ** bits;
  expect(opensslPower(2n, exponent, 2n ** bits - 1n)).toBe(2n ** (exponent % bits));
});
