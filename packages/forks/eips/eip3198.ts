import { defineEip } from "../eip.js";

/** EIP-3198: BASEFEE. */
export const eip3198 = defineEip(3198, {
  requires: [1559],
  opcodes: ["BASEFEE"],
});
