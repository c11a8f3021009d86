import { defineEip } from "../eip.js";

/** EIP-3855: PUSH0. */
export const eip3855 = defineEip(3855, {
  opcodes: ["PUSH0"],
});
