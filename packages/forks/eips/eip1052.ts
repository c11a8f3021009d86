import { defineEip } from "../eip.js";

/** EIP-1052: EXTCODEHASH. */
export const eip1052 = defineEip(1052, {
  opcodes: ["EXTCODEHASH"],
  gas: { extCodeHash: 400 },
});
