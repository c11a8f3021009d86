import { defineEip } from "../eip.js";

/** EIP-160: a dearer exponent. */
export const eip160 = defineEip(160, {
  gas: { expByte: 50 },
});
