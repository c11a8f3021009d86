/**
 * EIP-198: modular exponentiation, priced by EIP-2565 and EIP-7883 and bounded by EIP-7823.
 * https://eips.ethereum.org/EIPS/eip-198
 * https://eips.ethereum.org/EIPS/eip-2565
 * https://eips.ethereum.org/EIPS/eip-7883
 * https://eips.ethereum.org/EIPS/eip-7823
 */
import type { Precompile, Rules } from "../../forks/index.js";
import { bigIntToBytes, bytesToBigInt, EMPTY_BYTES, paddedSlice } from "../../types/index.js";
import { wordAt } from "./encoding.js";
import { fastPower } from "./power/fast.js";

const HEADER_SIZE = 96;

/** A size beyond 2^53 is rounded, which is harmless once it is priced: nobody can pay for it, or it is never read. */
function sizesOf(input: Uint8Array) {
  return { base: Number(wordAt(input, 0)), exponent: Number(wordAt(input, 32)), modulus: Number(wordAt(input, 64)) };
}

const max = (a: bigint, b: bigint) => (a > b ? a : b);

function multiplicationCost(size: bigint, rules: Rules): bigint {
  if (!rules.modexpWordComplexity) {
    if (size <= 64n) return size * size;
    if (size <= 1024n) return (size * size) / 4n + 96n * size - 3072n;
    return (size * size) / 16n + 480n * size - 199_680n;
  }
  const { modexpSmallComplexity, modexpLargeMultiplier } = rules.gas;
  const squaredWords = ((size + 7n) / 8n) ** 2n;
  if (size <= 32n) return rules.modexpFixesSmallComplexity ? BigInt(modexpSmallComplexity) : squaredWords;
  return rules.modexpScalesLargeComplexity ? BigInt(modexpLargeMultiplier) * squaredWords : squaredWords;
}

export const modexp: Precompile = {
  // The product can pass 2^53 when the price, after the division, does not.
  gas(input, rules) {
    const [base, exponent, modulus] = [wordAt(input, 0), wordAt(input, 32), wordAt(input, 64)];
    const head = bytesToBigInt(paddedSlice(input, HEADER_SIZE + Number(base), Math.min(Number(exponent), 32)));
    const tailCost = BigInt(rules.gas.modexpExponentByte) * max(exponent - 32n, 0n);
    const iterations = max(tailCost + BigInt(head.toString(2).length - 1), 1n);
    const cost = multiplicationCost(max(base, modulus), rules) * iterations;
    const { modexpDivisor, modexpMin } = rules.gas;
    // Only a user's fork can lack the divisor, and dividing a bigint by zero would throw.
    return modexpDivisor === 0 ? Infinity : Math.max(Number(cost / BigInt(modexpDivisor)), modexpMin);
  },
  run(input, rules) {
    const sizes = sizesOf(input);
    if (Math.max(sizes.base, sizes.exponent, sizes.modulus) > rules.limits.modexpOperandSize) return undefined;
    if (sizes.modulus === 0) return EMPTY_BYTES;
    const exponentAt = HEADER_SIZE + sizes.base;
    const modulus = bytesToBigInt(paddedSlice(input, exponentAt + sizes.exponent, sizes.modulus));
    if (modulus <= 1n) return new Uint8Array(sizes.modulus);
    const base = bytesToBigInt(paddedSlice(input, HEADER_SIZE, sizes.base));
    const exponent = bytesToBigInt(paddedSlice(input, exponentAt, sizes.exponent));
    return bigIntToBytes(fastPower(base, exponent, modulus), sizes.modulus);
  },
};
