import { expectWord, Op, probe } from "evmfill";
import { eip1344 } from "./spec.js";

eip1344
  .stateTest("chainid")
  .description("CHAINID gives the chain's id, whatever the type of the transaction.")
  .validFrom("Istanbul")
  .withAllTxTypes()
  .define(({ pre, chainId, txType }) => probe(pre, expectWord(Op.CHAINID, chainId), { tx: { type: txType } }));

eip1344
  .stateTest("unprotected_transaction")
  .description("The id is the chain's, and does not come from the signature.")
  .validFrom("Istanbul")
  .define(({ pre, chainId }) => probe(pre, expectWord(Op.CHAINID, chainId), { tx: { protected: false } }));
