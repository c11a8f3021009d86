import { BlockException, FRONTIER_HEADER_FIELDS, TransactionException } from "../../types/index.js";
import { OPCODES, type OpcodeName } from "../opcodes.js";
import { resolveChanges } from "../resolve/changes.js";
import * as eips from "./index.js";

const addedLater = new Set(Object.values(eips).flatMap((eip) => eip.opcodes.map(({ name }) => name)));

/** What the chain started with. Its numbers are the defaults in parameters.ts. */
export const frontier = resolveChanges("Frontier", {
  opcodes: (Object.keys(OPCODES) as OpcodeName[]).filter((name) => name !== "INVALID" && !addedLater.has(name)),
  precompiles: ["ecrecover", "sha256", "ripemd160", "identity"],
  txTypes: [0],
  headerFields: FRONTIER_HEADER_FIELDS,
  checks: [
    TransactionException.NONCE_MISMATCH_TOO_LOW,
    TransactionException.NONCE_MISMATCH_TOO_HIGH,
    TransactionException.INSUFFICIENT_ACCOUNT_FUNDS,
    TransactionException.INTRINSIC_GAS_TOO_LOW,
    TransactionException.GAS_ALLOWANCE_EXCEEDED,
    BlockException.INVALID_BLOCK_NUMBER,
    BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT,
    BlockException.INVALID_GASLIMIT,
    BlockException.GASLIMIT_TOO_BIG,
    BlockException.INVALID_DIFFICULTY,
    BlockException.EXTRA_DATA_TOO_BIG,
    BlockException.INVALID_UNCLES_HASH,
    BlockException.INVALID_TRANSACTIONS_ROOT,
    BlockException.INVALID_GAS_USED,
    BlockException.INVALID_LOG_BLOOM,
    BlockException.INVALID_RECEIPTS_ROOT,
    BlockException.INVALID_STATE_ROOT,
    BlockException.TOO_MANY_UNCLES,
    BlockException.UNCLE_IN_CHAIN,
    BlockException.UNCLE_IS_ANCESTOR,
    BlockException.UNCLE_IS_BROTHER,
  ],
});
