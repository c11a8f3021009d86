import { defineEip } from "../eip.js";

/** EIP-649: a lower reward and a later difficulty bomb. */
export const eip649 = defineEip(649, {
  mining: { reward: 3n * 10n ** 18n, bombDelay: 3_000_000n },
});
