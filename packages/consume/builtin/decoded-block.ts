/** The decoded copy of a block, which a fixture holds beside its RLP. */

import {
  blockAccessListToJson,
  checkStated,
  type DecodedBlockJson,
  headerFromJson,
  headerToJson,
  receiptFields,
  transactionToJson,
  unsignedTransactionFromJson,
  withdrawalFromJson,
  withdrawalToJson,
} from "../../fixtures/index.js";
import { InputError, parseList, parseObject, parseOptional } from "../../support/index.js";
import {
  type Block,
  catchRejection,
  chainIdOfV,
  decodeBlock,
  encodeBlock,
  equalBytes,
  HEADER_FIELDS,
  type Header,
  parseQuantity,
  Rejection,
  TRANSACTION_FIELDS,
  type Transaction,
} from "../../types/index.js";
import type { TransitionResult } from "../../vm/index.js";

const absent = (names: readonly string[]) => Object.fromEntries(names.map((name) => [name, undefined]));
const NO_HEADER = absent(HEADER_FIELDS);
// EEST leaves a `gasPrice` on some transactions whose type has none, so there it is not compared.
const NO_TRANSACTION = absent([...TRANSACTION_FIELDS[3], ...TRANSACTION_FIELDS[4]]);

export const headerFields = (header: Header) => ({ ...NO_HEADER, ...headerToJson(header) });

export function checkDecodedBlock(field: string, stated: unknown, block: Block, chainId: bigint): void {
  const derived = {
    blockHeader: headerFields(block.header),
    transactions: block.transactions.map((tx) => ({ ...NO_TRANSACTION, ...transactionToJson(tx, chainId) })),
    uncleHeaders: block.ommers.map(headerFields),
    withdrawals: (block.withdrawals ?? []).map((withdrawal) => withdrawalToJson(withdrawal)),
  };
  checkStated(field, stated, derived, "the RLP holds");
}

export type Executed = Pick<TransitionResult, "receipts" | "blockAccessList">;

/** Compares the receipts and the access list, which only execution gives. */
export function checkExecution(field: string, stated: Partial<DecodedBlockJson>, block: Block, result: Executed): void {
  const derived = {
    receipts:
      stated.receipts &&
      result.receipts.map((receipt, index) => receiptFields(receipt, block.transactions[index] as Transaction)),
    blockAccessList: stated.blockAccessList && result.blockAccessList && blockAccessListToJson(result.blockAccessList),
  };
  checkStated(field, stated, derived, "execution gives");
}

function transactionFromJson(value: unknown, field: string): Transaction {
  const json = parseObject(value, field);
  const [v = 0n, r = 0n, s = 0n] = ["v", "r", "s"].map((key) => parseQuantity(json[key], `${field}.${key}`));
  const tx = unsignedTransactionFromJson(json, field);
  return { chainId: chainIdOfV(v), ...tx, v, r, s };
}

function blockFromJson(json: DecodedBlockJson): Block {
  return {
    header: headerFromJson(json.blockHeader, "blockHeader"),
    transactions: parseList(json.transactions ?? [], "transactions", transactionFromJson),
    ommers: parseList(json.uncleHeaders ?? [], "uncleHeaders", headerFromJson),
    withdrawals: parseOptional(json.withdrawals, "withdrawals", (list, at) => parseList(list, at, withdrawalFromJson)),
  };
}

/**
 * The block in an invalid block's RLP, read with the header fields of its copy. Where no decoder takes it, the copy
 * stands if it encodes to the same bytes; failing that, there is nothing to compare the copy with.
 */
export function blockBehind(rlp: Uint8Array, copy: DecodedBlockJson): Block | undefined {
  const names = HEADER_FIELDS.filter((name) => copy.blockHeader?.[name] != null);
  const decoded = catchRejection(() => decodeBlock(rlp, () => names));
  if (!(decoded instanceof Rejection)) return decoded;
  try {
    const block = blockFromJson(copy);
    return equalBytes(encodeBlock(block), rlp) ? block : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
