import { defineEip } from "../eip.js";

/** EIP-4345: a later difficulty bomb. */
export const eip4345 = defineEip(4345, {
  mining: { bombDelay: 10_700_000n },
});
