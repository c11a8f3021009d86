import { defineEip } from "../eip.js";

/** EIP-658: a status in place of the state root in receipts. */
export const eip658 = defineEip(658, {
  switches: { receiptStatus: true },
});
