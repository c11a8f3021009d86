import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-3607: an account with code sends no transactions, from genesis on. */
export const eip3607 = defineEip(3607, {
  checks: [TransactionException.SENDER_NOT_EOA],
});
