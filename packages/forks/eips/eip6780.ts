import { defineEip } from "../eip.js";

/** EIP-6780: SELFDESTRUCT deletes only what the transaction created. */
export const eip6780 = defineEip(6780, {
  requires: [3529],
  switches: { selfdestructOnlyWhenNew: true },
});
