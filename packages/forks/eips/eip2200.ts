import { defineEip } from "../eip.js";

/** EIP-2200: net gas metering for SSTORE, safe from re-entry. */
export const eip2200 = defineEip(2200, {
  switches: { netStorageMetering: true },
  gas: { sstoreNoop: 800, sstoreSentry: 2_300 },
});
