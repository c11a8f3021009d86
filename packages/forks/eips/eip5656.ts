import { defineEip } from "../eip.js";

/** EIP-5656: MCOPY. */
export const eip5656 = defineEip(5656, {
  opcodes: ["MCOPY"],
});
