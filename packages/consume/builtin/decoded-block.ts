/** The decoded copy of a block, which a fixture holds beside its RLP. */

import {
  blockAccessListToJson,
  checkStated,
  type DecodedBlockJson,
  fieldsFromJson,
  headerFromJson,
  headerToJson,
  receiptFields,
  transactionToJson,
  unsignedTransactionFromJson,
} from "../../fixtures/index.js";
import { commitmentsTo, type Rules, withForeignFields } from "../../forks/index.js";
import { InputError, parseList, parseObject } from "../../support/index.js";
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
  STANDARD_FIELDS,
  type Transaction,
  type TransactionFormats,
  valuesToJson,
} from "../../types/index.js";
import type { TransitionResult } from "../../vm/index.js";

const absent = (names: readonly string[]) => Object.fromEntries(names.map((name) => [name, undefined]));
const NO_HEADER = absent(HEADER_FIELDS);
// EEST leaves a `gasPrice` on some transactions whose type has none, so there it is not compared.
const NO_TRANSACTION = absent(STANDARD_FIELDS.filter((name) => name !== "gasPrice"));

export const headerFields = (header: Header) => ({ ...NO_HEADER, ...headerToJson(header) });

export function checkDecodedBlock(field: string, stated: unknown, block: Block, chainId: bigint): void {
  const derived = {
    blockHeader: headerFields(block.header),
    transactions: block.transactions.map((tx) => ({ ...NO_TRANSACTION, ...transactionToJson(tx, chainId) })),
    uncleHeaders: block.ommers.map(headerFields),
    withdrawals: [],
    ...valuesToJson(block.body),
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

function transactionFromJson(value: unknown, field: string, formats: TransactionFormats): Transaction {
  const json = parseObject(value, field);
  const [v = 0n, r = 0n, s = 0n] = ["v", "r", "s"].map((key) => parseQuantity(json[key] ?? 0, `${field}.${key}`));
  const tx = unsignedTransactionFromJson(json, field, formats);
  return { chainId: chainIdOfV(v), ...tx, v, r, s };
}

function blockFromJson(json: DecodedBlockJson, rules: Rules): Block {
  return {
    header: headerFromJson(json.blockHeader, "blockHeader"),
    transactions: parseList(json.transactions ?? [], "transactions", (tx, at) =>
      transactionFromJson(tx, at, rules.txFormats),
    ),
    ommers: parseList(json.uncleHeaders ?? [], "uncleHeaders", headerFromJson),
    body: fieldsFromJson(json, withForeignFields(rules).body),
  };
}

/**
 * The block in an invalid block's RLP, read with the header fields of its copy. Where no decoder takes it, the copy
 * stands if it encodes to the same bytes; failing that, there is nothing to compare the copy with.
 */
export function blockBehind(rlp: Uint8Array, copy: DecodedBlockJson, rules: Rules): Block | undefined {
  const { header, body } = withForeignFields(rules);
  const stated = (holder: object | undefined) => (field: { name: string }) => Object(holder)[field.name] != null;
  const hasBody = (field: (typeof body)[number]) =>
    commitmentsTo(field).length > 0 ? commitmentsTo(field).some(stated(copy.blockHeader)) : stated(copy)(field);
  const layout = {
    header: header.filter(stated(copy.blockHeader)),
    body: body.filter(hasBody),
    txFormats: rules.txFormats,
  };
  const decoded = catchRejection(() => decodeBlock(rlp, () => layout));
  if (!(decoded instanceof Rejection)) return decoded;
  try {
    const block = blockFromJson(copy, rules);
    return equalBytes(encodeBlock(block), rlp) ? block : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
