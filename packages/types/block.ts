import { type Address, concatBytes, type Hash } from "./bytes.js";
import { BlockException, Rejection } from "./exceptions.js";
import { keccakHash, sha256, sha256Hash } from "./hashing.js";
import { type Header, type HeaderInputs, headerFromRlp, headerRlp, type LayoutAt } from "./header.js";
import { encodeRlp, type RlpItem } from "./rlp.js";
import { type FieldFaults, readList, readRlp } from "./rlp-fields.js";
import { type Values, valueFromRlp, valueRlp } from "./shapes.js";
import { encodeTransaction, type Transaction, transactionListRlp } from "./transaction.js";
import { transactionFromRlp } from "./transaction-decoding.js";
import type { TransactionFormats } from "./transaction-formats.js";
import { listRoot } from "./trie.js";

export interface Withdrawal {
  readonly index: bigint;
  readonly validatorIndex: bigint;
  readonly address: Address;
  /** In gwei. */
  readonly amount: bigint;
}

/**
 * Add a key for each header field, body field and payload parameter of your own, by module augmentation, with the type
 * of its value: `epoch: bigint`.
 */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserBlockFields {}

/** What EIPs have added to the inputs of a block. One that the fork lacks is absent. */
export interface BlockFields extends HeaderInputs {
  readonly withdrawals?: readonly Withdrawal[];
}

export interface Block {
  readonly header: Header;
  readonly transactions: readonly Transaction[];
  readonly ommers: readonly Header[];
  /** What follows the ommers, such as the withdrawals. */
  readonly body: Values;
}

/** The hash of `rlp([])`: no ommers, no logs, or an empty block access list. */
export const EMPTY_LIST_HASH: Hash = "0x1dcc4de8dec75d7aab85b567b6ccd41ad312451b948a7413f0a142fd40d49347";

export function transactionsRoot(txs: readonly Transaction[]): Hash {
  return listRoot(txs.map(encodeTransaction));
}

export function ommersHash(ommers: readonly Header[]): Hash {
  return ommers.length === 0 ? EMPTY_LIST_HASH : keccakHash(encodeRlp(ommers.map(headerRlp)));
}

/** EIP-7685. Each request is its type byte followed by its data. */
export function requestsHash(requests: readonly Uint8Array[]): Hash {
  return sha256Hash(concatBytes(requests.map(sha256)));
}

export function encodeBlock({ header, transactions, ommers, body }: Block): Uint8Array {
  const rest = Object.values(body).map(valueRlp);
  return encodeRlp([headerRlp(header), transactionListRlp(transactions), ommers.map(headerRlp), ...rest]);
}

const MALFORMED: FieldFaults = { invalid: BlockException.RLP_STRUCTURES_ENCODING };

function bodyTransaction(item: RlpItem, formats?: TransactionFormats): Transaction {
  try {
    return transactionFromRlp(item, formats);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    throw new Rejection(error.exception, error.detail, [...error.alsoKnownAs, MALFORMED.invalid]);
  }
}

/** Strict decoding. Every fault is a `Rejection`. */
export function decodeBlock(
  bytes: Uint8Array,
  layoutAt: (...at: Parameters<LayoutAt>) => ReturnType<LayoutAt> & { readonly txFormats?: TransactionFormats },
): Block {
  const parts = readList(readRlp(bytes, "block", MALFORMED.invalid), "block", MALFORMED);
  const header = headerFromRlp(parts[0], layoutAt);
  const { body, txFormats } = layoutAt(header);
  const [, transactions, ommers, ...rest] = readList(parts, "block", MALFORMED, 3 + body.length);
  return {
    header,
    transactions: readList(transactions, "transactions", MALFORMED).map((item) => bodyTransaction(item, txFormats)),
    ommers: readList(ommers, "ommers", MALFORMED).map((ommer) => headerFromRlp(ommer, layoutAt)),
    body: Object.fromEntries(body.map(({ name, shape }, at) => [name, valueFromRlp(shape, rest[at], name, MALFORMED)])),
  };
}
