import { defineEip } from "../eip.js";

/** EIP-7918: a reserve price for blobs. */
export const eip7918 = defineEip(7918, {
  requires: [4844],
  gas: { blobBaseCost: 8_192 },
});
