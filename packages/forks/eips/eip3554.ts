import { defineEip } from "../eip.js";

/** EIP-3554: a later difficulty bomb. */
export const eip3554 = defineEip(3554, {
  mining: { bombDelay: 9_700_000n },
});
