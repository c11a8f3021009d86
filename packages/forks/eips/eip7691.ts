import { defineEip } from "../eip.js";

/** EIP-7691: more blobs. */
export const eip7691 = defineEip(7691, {
  requires: [4844],
  limits: { targetBlobs: 6, maxBlobs: 9 },
  gas: { blobBaseFeeUpdateFraction: 5_007_716 },
});
