import { defineEip } from "../eip.js";

/** EIP-7778: refunds do not free gas in the block. */
export const eip7778 = defineEip(7778, {
  switches: { blockGasIgnoresRefunds: true },
});
