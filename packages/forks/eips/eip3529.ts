import { defineEip } from "../eip.js";

/** EIP-3529: smaller refunds. */
export const eip3529 = defineEip(3529, {
  requires: [2929],
  gas: { selfdestructRefund: 0, sstoreClearRefund: 4_800, refundQuotient: 5 },
});
