import { defineEip } from "../eip.js";

/** EIP-7823: a limit on MODEXP's operands. */
export const eip7823 = defineEip(7823, {
  requires: [198],
  limits: { modexpOperandSize: 1024 },
});
