import { defineEip } from "../eip.js";

/** EIP-1716: Petersburg takes EIP-1283 out again. */
export const eip1716 = defineEip(1716, {
  requires: [1283],
  switches: { netStorageMetering: false },
  gas: { sstoreNoop: 0 },
});
