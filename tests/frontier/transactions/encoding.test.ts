import { param, TransactionException } from "evmfill";
import { repeatByte, SECP256K1_ORDER } from "../../helpers/index.js";
import { yellowPaper } from "../opcodes/spec.js";
import { TX_GAS } from "./spec.js";

const { transactionTest } = yellowPaper;

transactionTest("well_formed")
  .description("A transaction of each type decodes, and gives its sender.")
  .withAllTxTypes()
  .define(({ pre, txType }) => ({ tx: { type: txType, sender: pre.fundEoa(), gasLimit: 100_000 } }));

transactionTest("malformed_field")
  .description(
    "Integers have no leading zeros and fit their width, an address has 20 bytes, and there are nine fields.",
  )
  .parametrize(
    ["rlpModifier", "error"],
    [
      param([{ nonce: "0x00" }, TransactionException.RLP_LEADING_ZEROS_NONCE], { id: "padded_nonce" }),
      param([{ gasPrice: "0x000a" }, TransactionException.RLP_LEADING_ZEROS_GASPRICE], { id: "padded_gas_price" }),
      param([{ gasLimit: "0x005208" }, TransactionException.RLP_LEADING_ZEROS_GASLIMIT], { id: "padded_gas_limit" }),
      param([{ value: "0x0001" }, TransactionException.RLP_LEADING_ZEROS_VALUE], { id: "padded_value" }),
      param([{ nonce: 2n ** 64n }, TransactionException.NONCE_OVERFLOW], { id: "wide_nonce" }),
      param([{ gasLimit: 2n ** 64n }, TransactionException.GASLIMIT_OVERFLOW], { id: "wide_gas_limit" }),
      param([{ value: 2n ** 256n }, TransactionException.VALUE_OVERFLOW], { id: "wide_value" }),
      param([{ to: repeatByte(1, 19) }, TransactionException.ADDRESS_TOO_SHORT], { id: "short_address" }),
      param([{ to: repeatByte(1, 21) }, TransactionException.ADDRESS_TOO_LONG], { id: "long_address" }),
      param([{ data: [] }, TransactionException.RLP_INVALID_DATA], { id: "list_as_data" }),
      param([{ s: null }, TransactionException.RLP_TOO_FEW_ELEMENTS], { id: "eight_fields" }),
      param([{ extra: [1] }, TransactionException.RLP_TOO_MANY_ELEMENTS], { id: "ten_fields" }),
    ],
  )
  .define(({ pre, rlpModifier, error }) => ({ tx: { sender: pre.fundEoa(), gasLimit: TX_GAS, rlpModifier, error } }));

transactionTest("signature_out_of_range")
  .description("r and s lie between 1 and the curve's order, and v names a parity.")
  .parametrize("signature", [{ r: 0 }, { s: 0 }, { r: SECP256K1_ORDER }, { s: SECP256K1_ORDER }, { v: 29 }], {
    ids: ["zero_r", "zero_s", "r_is_order", "s_is_order", "v_29"],
  })
  .define(({ pre, signature }) => ({
    tx: {
      sender: pre.fundEoa(),
      gasLimit: TX_GAS,
      protected: false,
      ...signature,
      error: [TransactionException.INVALID_SIGNATURE_VRS, TransactionException.INVALID_CHAINID],
    },
  }));
