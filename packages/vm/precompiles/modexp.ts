/** EIP-198: modular exponentiation, priced by EIP-2565 and EIP-7883 and bounded by EIP-7823. */
import type { Precompile, Rules } from "../../forks/index.js";
import { bigIntToBytes, bytesToBigInt, EMPTY_BYTES, paddedSlice } from "../../types/index.js";
import { wordAt } from "./encoding.js";
import { fastPower } from "./power/fast.js";

const HEADER_SIZE = 96;

/** A size beyond 2^53 is rounded, which is harmless: nobody can pay for it, or it is never read. */
function sizesOf(input: Uint8Array) {
  return { base: Number(wordAt(input, 0)), exponent: Number(wordAt(input, 32)), modulus: Number(wordAt(input, 64)) };
}

function multiplicationCost(size: number, rules: Rules): number {
  if (!rules.modexpWordComplexity) {
    if (size <= 64) return size * size;
    if (size <= 1024) return Math.floor((size * size) / 4) + 96 * size - 3072;
    return Math.floor((size * size) / 16) + 480 * size - 199_680;
  }
  const { modexpSmallComplexity, modexpLargeMultiplier } = rules.gas;
  const squaredWords = Math.ceil(size / 8) ** 2;
  // Before EIP-7883 both parameters are zero, and do not apply.
  return size <= 32 ? modexpSmallComplexity || squaredWords : (modexpLargeMultiplier || 1) * squaredWords;
}

export const modexp: Precompile = {
  gas(input, rules) {
    const sizes = sizesOf(input);
    const head = bytesToBigInt(paddedSlice(input, HEADER_SIZE + sizes.base, Math.min(sizes.exponent, 32)));
    const tailCost = rules.gas.modexpExponentByte * Math.max(sizes.exponent - 32, 0);
    const iterations = Math.max(tailCost + head.toString(2).length - 1, 1);
    const cost = multiplicationCost(Math.max(sizes.base, sizes.modulus), rules) * iterations;
    return Math.max(Math.floor(cost / rules.gas.modexpDivisor), rules.gas.modexpMin);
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
