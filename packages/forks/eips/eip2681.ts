import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-2681: nonces stop at 2^64 - 1, from genesis on. */
export const eip2681 = defineEip(2681, {
  checks: [TransactionException.NONCE_IS_MAX],
});
