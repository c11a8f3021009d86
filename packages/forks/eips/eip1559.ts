import { BlockException, TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-1559: the base fee. */
export const eip1559 = defineEip(1559, {
  requires: [2930],
  txTypes: [2],
  headerFields: ["baseFeePerGas"],
  gas: { initialBaseFee: 1_000_000_000, baseFeeChangeDenominator: 8, elasticityMultiplier: 2 },
  checks: [
    TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS,
    TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS,
    BlockException.INVALID_BASEFEE_PER_GAS,
  ],
});
