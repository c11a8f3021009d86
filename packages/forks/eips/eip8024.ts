import { defineEip } from "../eip.js";

/** EIP-8024: DUPN, SWAPN and EXCHANGE. */
export const eip8024 = defineEip(8024, {
  opcodes: ["DUPN", "SWAPN", "EXCHANGE"],
});
