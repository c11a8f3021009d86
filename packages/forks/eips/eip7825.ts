import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7825: a cap on a transaction's gas. */
export const eip7825 = defineEip(7825, {
  limits: { txGas: 16_777_216 },
  checks: [TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM],
});
