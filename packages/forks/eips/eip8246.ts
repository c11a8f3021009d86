import { defineEip } from "../eip.js";

/** EIP-8246: SELFDESTRUCT burns no ether. */
export const eip8246 = defineEip(8246, {
  requires: [161, 6780],
  switches: { selfdestructKeepsBalance: true },
});
