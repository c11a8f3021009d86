import { defineEip } from "../eip.js";

/** EIP-1234: a lower reward and a later difficulty bomb. */
export const eip1234 = defineEip(1234, {
  mining: { reward: 2n * 10n ** 18n, bombDelay: 5_000_000n },
});
