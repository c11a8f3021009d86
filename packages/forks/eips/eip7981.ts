import { defineEip } from "../eip.js";

/** EIP-7981: access lists pay for their bytes. */
export const eip7981 = defineEip(7981, {
  requires: [2930, 7976],
  gas: { accessListByte: 64 },
});
