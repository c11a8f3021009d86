import { defineEip } from "../eip.js";

/** EIP-5133: a later difficulty bomb. */
export const eip5133 = defineEip(5133, {
  mining: { bombDelay: 11_400_000n },
});
