import { defineEip } from "../eip.js";

/** EIP-4399: PREVRANDAO in place of DIFFICULTY. */
export const eip4399 = defineEip(4399, {
  requires: [3675],
  switches: { prevRandao: true },
});
