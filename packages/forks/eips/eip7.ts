import { defineEip } from "../eip.js";

/** EIP-7: DELEGATECALL. */
export const eip7 = defineEip(7, {
  opcodes: ["DELEGATECALL"],
});
