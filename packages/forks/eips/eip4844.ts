import { BlockException, TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";
import { nextExcessBlobGas } from "../next-block.js";
import type { BlockResult } from "../scopes.js";
import { FEE_MARKET_FIELDS } from "./eip1559.js";

const blobHashesOf = ({ transactions }: BlockResult) => transactions.flatMap((tx) => tx.blobVersionedHashes ?? []);

/** EIP-4844: blob transactions. */
export const eip4844 = defineEip(4844, {
  requires: [1559, 4895],
  txTypes: [{ type: 3, fields: [...FEE_MARKET_FIELDS, "maxFeePerBlobGas", "blobVersionedHashes"] }],
  opcodes: ["BLOBHASH"],
  precompiles: ["pointEvaluation"],
  headerFields: [
    {
      name: "blobGasUsed",
      shape: "uint64",
      fromResult: (result, { gas }) => BigInt(blobHashesOf(result).length * gas.blobGasPerBlob),
      exception: BlockException.INCORRECT_BLOB_GAS_USED,
      envKey: "currentBlobGasUsed",
    },
    {
      name: "excessBlobGas",
      shape: "uint64",
      fromParent: (parent, rules) => nextExcessBlobGas(rules, parent),
      exception: BlockException.INCORRECT_EXCESS_BLOB_GAS,
      envKey: "currentExcessBlobGas",
    },
  ],
  payloadParameters: [{ name: "expectedBlobVersionedHashes", shape: ["hash"], position: 1, fromResult: blobHashesOf }],
  engine: { newPayload: 3, getPayload: 3, needs: ["withdrawalsRoot", "parentBeaconBlockRoot"] },
  switches: { blobFeeMarket: true },
  gas: { blobGasPerBlob: 131_072, minBlobBaseFee: 1, blobBaseFeeUpdateFraction: 3_338_477, pointEvaluation: 50_000 },
  limits: { targetBlobs: 3, maxBlobs: 6 },
  checks: [
    TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS,
    TransactionException.TYPE_3_TX_CONTRACT_CREATION,
    TransactionException.TYPE_3_TX_ZERO_BLOBS,
    TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH,
    TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED,
  ],
});
