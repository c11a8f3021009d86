import { defineEip } from "../eip.js";

/** EIP-7883: dearer modular exponentiation. */
export const eip7883 = defineEip(7883, {
  requires: [2565],
  switches: { modexpFixesSmallComplexity: true, modexpScalesLargeComplexity: true },
  gas: {
    modexpMin: 500,
    modexpDivisor: 1,
    modexpExponentByte: 16,
    modexpSmallComplexity: 16,
    modexpLargeMultiplier: 2,
  },
});
