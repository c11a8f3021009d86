import { BlockException, TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-4844: blob transactions. */
export const eip4844 = defineEip(4844, {
  requires: [1559, 4895],
  txTypes: [3],
  opcodes: ["BLOBHASH"],
  precompiles: ["pointEvaluation"],
  headerFields: ["blobGasUsed", "excessBlobGas"],
  switches: { blobFeeMarket: true },
  gas: { blobGasPerBlob: 131_072, minBlobBaseFee: 1, blobBaseFeeUpdateFraction: 3_338_477, pointEvaluation: 50_000 },
  limits: { targetBlobs: 3, maxBlobs: 6 },
  checks: [
    TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS,
    TransactionException.TYPE_3_TX_CONTRACT_CREATION,
    TransactionException.TYPE_3_TX_ZERO_BLOBS,
    TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH,
    TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED,
    BlockException.INCORRECT_BLOB_GAS_USED,
    BlockException.INCORRECT_EXCESS_BLOB_GAS,
  ],
});
