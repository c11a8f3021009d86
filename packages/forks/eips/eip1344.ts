import { defineEip } from "../eip.js";

/** EIP-1344: CHAINID. */
export const eip1344 = defineEip(1344, {
  opcodes: ["CHAINID"],
});
