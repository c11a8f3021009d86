import { defineEip } from "../eip.js";

/** EIP-2384: a later difficulty bomb. */
export const eip2384 = defineEip(2384, {
  mining: { bombDelay: 9_000_000n },
});
