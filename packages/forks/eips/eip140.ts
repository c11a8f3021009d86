import { defineEip } from "../eip.js";

/** EIP-140: REVERT. */
export const eip140 = defineEip(140, {
  opcodes: ["REVERT"],
});
