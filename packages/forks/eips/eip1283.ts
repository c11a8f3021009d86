import { defineEip } from "../eip.js";

/** EIP-1283: net gas metering for SSTORE. */
export const eip1283 = defineEip(1283, {
  switches: { netStorageMetering: true },
  gas: { sstoreNoop: 200 },
});
