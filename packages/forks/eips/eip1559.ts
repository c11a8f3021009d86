import { BlockException, TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";
import { nextBaseFee } from "../next-block.js";

/** The fields of type 2, with which later types begin. */
export const FEE_MARKET_FIELDS = [
  "chainId",
  "nonce",
  "maxPriorityFeePerGas",
  "maxFeePerGas",
  "gasLimit",
  "to",
  "value",
  "data",
  "accessList",
] as const;

/** EIP-1559: the base fee. */
export const eip1559 = defineEip(1559, {
  requires: [2930],
  txTypes: [{ type: 2, fields: FEE_MARKET_FIELDS }],
  headerFields: [
    {
      name: "baseFeePerGas",
      shape: "uint256",
      // The lowest fee that an empty block does not lower.
      default: 7n,
      fromParent: (parent, rules) => nextBaseFee(rules, parent),
      exception: BlockException.INVALID_BASEFEE_PER_GAS,
      envKey: "currentBaseFee",
    },
  ],
  gas: { initialBaseFee: 1_000_000_000, baseFeeChangeDenominator: 8, elasticityMultiplier: 2 },
  checks: [
    TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS,
    TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS,
  ],
});
