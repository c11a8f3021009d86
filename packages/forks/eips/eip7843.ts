import { defineEip } from "../eip.js";

/** EIP-7843: SLOTNUM. */
export const eip7843 = defineEip(7843, {
  requires: [7685],
  opcodes: ["SLOTNUM"],
  headerFields: [{ name: "slotNumber", shape: "uint64" }],
  engine: { newPayload: 5, forkchoiceUpdated: 4, getPayload: 6, needs: ["requestsHash"] },
});
