import { TransactionException, transactionTest } from "evmfill";

transactionTest("nonce_with_leading_zero")
  .withAllTxTypes()
  .define(({ txType }) => ({
    tx: { type: txType, rlpModifier: { nonce: "0x0001" } },
    error: TransactionException.RLP_LEADING_ZEROS_NONCE,
  }));
