import { defineEip } from "../eip.js";

/** EIP-1014: CREATE2. */
export const eip1014 = defineEip(1014, {
  opcodes: ["CREATE2"],
});
