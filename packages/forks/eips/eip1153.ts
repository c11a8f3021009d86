import { defineEip } from "../eip.js";

/** EIP-1153: transient storage. */
export const eip1153 = defineEip(1153, {
  opcodes: ["TLOAD", "TSTORE"],
  gas: { transientAccess: 100 },
});
