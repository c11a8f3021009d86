import { defineEip } from "../eip.js";

/** EIP-7976: a higher floor on the cost of calldata. */
export const eip7976 = defineEip(7976, {
  requires: [7623],
  gas: { floorDataZero: 64, floorDataNonZero: 64 },
});
