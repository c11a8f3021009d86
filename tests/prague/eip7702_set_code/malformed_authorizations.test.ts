import { param, TransactionException } from "evmfill";
import { eip7702 } from "./spec.js";

const { transactionTest } = eip7702.validFrom("Prague");

transactionTest("malformed_authorization")
  .description(
    "A tuple is exactly [chain_id, address, nonce, y_parity, r, s], each in its one encoding. Both signatures are " +
      "made over the malformed bytes, so only the encoding is at fault.",
  )
  .parametrize("rlpModifier", [
    param({ chainId: "0x00" }, { id: "chain_id_zero_as_a_byte" }),
    param({ chainId: "0x0001" }, { id: "chain_id_with_leading_zero" }),
    param({ chainId: [1] }, { id: "chain_id_as_a_list" }),
    param({ address: "0x" }, { id: "empty_address" }),
    param({ address: `0x${"11".repeat(19)}` }, { id: "short_address" }),
    param({ address: `0x${"11".repeat(21)}` }, { id: "long_address" }),
    param({ nonce: "0x0001" }, { id: "nonce_with_leading_zero" }),
    param({ nonce: [] }, { id: "nonce_as_an_empty_list" }),
    param({ nonce: [0] }, { id: "nonce_as_a_list" }),
    param({ nonce: null }, { id: "no_nonce" }),
    param({ s: null }, { id: "no_s" }),
    param({ extra: [0] }, { id: "seventh_item" }),
  ])
  .define(({ pre, rlpModifier }) => ({
    tx: {
      sender: pre.fundEoa(),
      gasLimit: 100_000,
      authorizationList: [{ signer: pre.fundEoa(), address: 1, rlpModifier }],
    },
    error: TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT,
  }));
