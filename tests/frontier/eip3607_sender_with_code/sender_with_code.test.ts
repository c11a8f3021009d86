import { Op, TransactionException } from "evmfill";
import { submit } from "../../helpers/index.js";
import { eip3607 } from "./spec.js";

eip3607
  .stateTest("sender_with_code")
  .description("An account with code cannot send a transaction.")
  .preAllocMutable()
  .withAllTxTypes()
  .define(({ pre, txType }) =>
    submit(pre, { type: txType, sender: pre.fundEoa({ code: Op.STOP }), error: TransactionException.SENDER_NOT_EOA }),
  );
