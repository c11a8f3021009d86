import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7594: PeerDAS, whose one rule for execution is a limit on a transaction's blobs. */
export const eip7594 = defineEip(7594, {
  requires: [4844],
  engine: { getPayload: 5 },
  limits: { blobsPerTx: 6 },
  checks: [TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED],
});
