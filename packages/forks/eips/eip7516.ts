import { defineEip } from "../eip.js";

/** EIP-7516: BLOBBASEFEE. */
export const eip7516 = defineEip(7516, {
  requires: [4844],
  opcodes: ["BLOBBASEFEE"],
});
