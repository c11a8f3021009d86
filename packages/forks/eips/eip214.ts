import { defineEip } from "../eip.js";

/** EIP-214: STATICCALL. */
export const eip214 = defineEip(214, {
  opcodes: ["STATICCALL"],
});
