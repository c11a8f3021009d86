import { type Address, bytesToHex, concatBytes, type Hash } from "./bytes.js";
import { BlockException, Rejection } from "./exceptions.js";
import { keccakHash, sha256 } from "./hashing.js";
import { type Header, headerFromRlp, headerRlp } from "./header.js";
import { encodeRlp, type RlpInput, type RlpItem } from "./rlp.js";
import { type FieldFaults, readFixedHex, readInteger, readList, readRlp } from "./rlp-fields.js";
import { encodeTransaction, type Transaction, transactionListRlp } from "./transaction.js";
import { transactionFromRlp } from "./transaction-decoding.js";
import { listRoot } from "./trie.js";

export interface Withdrawal {
  readonly index: bigint;
  readonly validatorIndex: bigint;
  readonly address: Address;
  /** In gwei. */
  readonly amount: bigint;
}

export interface Block {
  readonly header: Header;
  readonly transactions: readonly Transaction[];
  readonly ommers: readonly Header[];
  readonly withdrawals?: readonly Withdrawal[];
}

/** The hash of `rlp([])`: no ommers, no logs, or an empty block access list. */
export const EMPTY_LIST_HASH: Hash = "0x1dcc4de8dec75d7aab85b567b6ccd41ad312451b948a7413f0a142fd40d49347";

function withdrawalRlp({ index, validatorIndex, address, amount }: Withdrawal): RlpInput {
  return [index, validatorIndex, address, amount];
}

export function transactionsRoot(txs: readonly Transaction[]): Hash {
  return listRoot(txs.map(encodeTransaction));
}

export function withdrawalsRoot(withdrawals: readonly Withdrawal[]): Hash {
  return listRoot(withdrawals.map((withdrawal) => encodeRlp(withdrawalRlp(withdrawal))));
}

export function ommersHash(ommers: readonly Header[]): Hash {
  return ommers.length === 0 ? EMPTY_LIST_HASH : keccakHash(encodeRlp(ommers.map(headerRlp)));
}

/** EIP-7685. Each request is its type byte followed by its data. */
export function requestsHash(requests: readonly Uint8Array[]): Hash {
  return bytesToHex(sha256(concatBytes(requests.map(sha256))));
}

export function encodeBlock({ header, transactions, ommers, withdrawals }: Block): Uint8Array {
  const parts = [headerRlp(header), transactionListRlp(transactions), ommers.map(headerRlp)];
  if (withdrawals) parts.push(withdrawals.map(withdrawalRlp));
  return encodeRlp(parts);
}

const MALFORMED: FieldFaults = { invalid: BlockException.RLP_STRUCTURES_ENCODING };

function withdrawalFromRlp(item: RlpItem): Withdrawal {
  const [index, validatorIndex, address, amount] = readList(item, "withdrawal", MALFORMED, 4);
  return {
    index: readInteger(index, "withdrawal index", MALFORMED, 8),
    validatorIndex: readInteger(validatorIndex, "withdrawal validatorIndex", MALFORMED, 8),
    address: readFixedHex(address, "withdrawal address", MALFORMED, 20),
    amount: readInteger(amount, "withdrawal amount", MALFORMED, 8),
  };
}

function bodyTransaction(item: RlpItem): Transaction {
  try {
    return transactionFromRlp(item);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    throw new Rejection(error.exception, error.detail, [...error.alsoKnownAs, MALFORMED.invalid]);
  }
}

/** Strict decoding; `fieldsAt` is as for `headerFromRlp`. Every fault is a `Rejection`. */
export function decodeBlock(bytes: Uint8Array, fieldsAt: Parameters<typeof headerFromRlp>[1]): Block {
  const parts = readList(readRlp(bytes, "block", MALFORMED.invalid), "block", MALFORMED);
  const header = headerFromRlp(parts[0], fieldsAt);
  const hasWithdrawals = header.withdrawalsRoot !== undefined;
  readList(parts, "block", MALFORMED, hasWithdrawals ? 4 : 3);
  return {
    header,
    transactions: readList(parts[1], "transactions", MALFORMED).map(bodyTransaction),
    ommers: readList(parts[2], "ommers", MALFORMED).map((ommer) => headerFromRlp(ommer, fieldsAt)),
    withdrawals: hasWithdrawals ? readList(parts[3], "withdrawals", MALFORMED).map(withdrawalFromRlp) : undefined,
  };
}
