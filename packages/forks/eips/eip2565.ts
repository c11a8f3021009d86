import { defineEip } from "../eip.js";

/** EIP-2565: cheaper modular exponentiation. */
export const eip2565 = defineEip(2565, {
  requires: [198],
  switches: { modexpWordComplexity: true },
  gas: { modexpMin: 200, modexpDivisor: 3 },
});
