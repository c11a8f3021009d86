import { defineEip } from "../eip.js";

/** EIP-2028: cheaper calldata. */
export const eip2028 = defineEip(2028, {
  gas: { txDataNonZero: 16 },
});
