import { defineEip } from "../eip.js";

/** EIP-198: modular exponentiation. */
export const eip198 = defineEip(198, {
  precompiles: ["modexp"],
  gas: { modexpDivisor: 20, modexpExponentByte: 8 },
});
