import { defineEip } from "../eip.js";

/** EIP-3651: the coinbase starts warm. */
export const eip3651 = defineEip(3651, {
  requires: [2929],
  switches: { warmCoinbase: true },
});
