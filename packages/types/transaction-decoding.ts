/** Strict decoding of transactions. Every fault is a `Rejection` with the name that fixtures give it. */
import { type ExceptionName, Rejection, TransactionException as Tx } from "./exceptions.js";
import type { RlpItem } from "./rlp.js";
import { type FieldFaults, readBytes, readFixedHex, readInteger, readList, readRlp } from "./rlp-fields.js";
import { valueFromRlp } from "./shapes.js";
import {
  type AccessListEntry,
  type Authorization,
  chainIdOfV,
  type Transaction,
  transactionOfFields,
} from "./transaction.js";
import {
  encodedFields,
  findFormat,
  LEGACY_FORMAT,
  type TransactionFormat,
  type TransactionFormats,
} from "./transaction-formats.js";

const MALFORMED: FieldFaults = { invalid: Tx.RLP_INVALID_HEADER };
const FIELD_COUNT: FieldFaults = { ...MALFORMED, tooLong: Tx.RLP_TOO_MANY_ELEMENTS, tooShort: Tx.RLP_TOO_FEW_ELEMENTS };
const RECIPIENT: FieldFaults = {
  invalid: Tx.RLP_INVALID_TO,
  tooLong: Tx.ADDRESS_TOO_LONG,
  tooShort: Tx.ADDRESS_TOO_SHORT,
};
const LISTED_ADDRESS: FieldFaults = {
  ...MALFORMED,
  tooLong: Tx.RLP_INVALID_ACCESS_LIST_ADDRESS_TOO_LONG,
  tooShort: Tx.RLP_INVALID_ACCESS_LIST_ADDRESS_TOO_SHORT,
};
const LISTED_KEY: FieldFaults = {
  ...MALFORMED,
  tooLong: Tx.RLP_INVALID_ACCESS_LIST_STORAGE_TOO_LONG,
  tooShort: Tx.RLP_INVALID_ACCESS_LIST_STORAGE_TOO_SHORT,
};
const AUTHORIZATION: FieldFaults = { invalid: Tx.TYPE_4_INVALID_AUTHORIZATION_FORMAT };
const AUTHORITY_SIGNATURE: FieldFaults = { ...AUTHORIZATION, tooLong: Tx.TYPE_4_INVALID_AUTHORITY_SIGNATURE };

type FieldReader = (item: RlpItem | undefined, name: string) => unknown;

function integer(maxBytes: number, invalid: Tx, leadingZero?: Tx, tooLong?: Tx): FieldReader {
  return (item, name) => readInteger(item, name, { invalid, leadingZero, tooLong }, maxBytes);
}

function readAccessListEntry(item: RlpItem): AccessListEntry {
  const [address, keys] = readList(item, "access list entry", FIELD_COUNT, 2);
  return {
    address: readFixedHex(address, "access list address", LISTED_ADDRESS, 20),
    storageKeys: readList(keys, "storage keys", MALFORMED).map((key) =>
      readFixedHex(key, "storage key", LISTED_KEY, 32),
    ),
  };
}

function readAuthorization(item: RlpItem): Authorization {
  const [chainId, address, nonce, yParity, r, s] = readList(item, "authorization", AUTHORIZATION, 6);
  return {
    chainId: readInteger(chainId, "authorization chainId", AUTHORIZATION, 32),
    address: readFixedHex(address, "authorization address", AUTHORIZATION, 20),
    nonce: readInteger(nonce, "authorization nonce", AUTHORIZATION, 8),
    yParity: readInteger(yParity, "authorization yParity", AUTHORITY_SIGNATURE, 1),
    r: readInteger(r, "authorization r", AUTHORITY_SIGNATURE, 32),
    s: readInteger(s, "authorization s", AUTHORITY_SIGNATURE, 32),
  };
}

const READERS: Record<Exclude<keyof Transaction, "type">, FieldReader> = {
  chainId: integer(32, Tx.INVALID_CHAINID),
  nonce: integer(8, Tx.RLP_INVALID_NONCE, Tx.RLP_LEADING_ZEROS_NONCE, Tx.NONCE_OVERFLOW),
  gasPrice: integer(32, Tx.RLP_INVALID_HEADER, Tx.RLP_LEADING_ZEROS_GASPRICE, Tx.GASPRICE_OVERFLOW),
  maxPriorityFeePerGas: integer(32, Tx.RLP_INVALID_HEADER, Tx.RLP_LEADING_ZEROS_PRIORITY_FEE, Tx.PRIORITY_OVERFLOW),
  maxFeePerGas: integer(32, Tx.RLP_INVALID_HEADER, Tx.RLP_LEADING_ZEROS_BASEFEE, Tx.GASPRICE_OVERFLOW),
  gasLimit: integer(8, Tx.RLP_INVALID_GASLIMIT, Tx.RLP_LEADING_ZEROS_GASLIMIT, Tx.GASLIMIT_OVERFLOW),
  to: (item, name) => (readBytes(item, name, RECIPIENT).length === 0 ? null : readFixedHex(item, name, RECIPIENT, 20)),
  value: integer(32, Tx.RLP_INVALID_VALUE, Tx.RLP_LEADING_ZEROS_VALUE, Tx.VALUE_OVERFLOW),
  data: (item, name) => readBytes(item, name, { invalid: Tx.RLP_INVALID_DATA }),
  accessList: (item, name) => readList(item, name, MALFORMED).map(readAccessListEntry),
  maxFeePerBlobGas: integer(32, Tx.RLP_INVALID_HEADER, Tx.RLP_LEADING_ZEROS_GASPRICE, Tx.GASPRICE_OVERFLOW),
  blobVersionedHashes: (item, name) =>
    readList(item, name, MALFORMED).map((hash) =>
      readFixedHex(hash, "blob hash", { invalid: Tx.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH }, 32),
    ),
  authorizationList: (item, name) => readList(item, name, AUTHORIZATION).map(readAuthorization),
  v: integer(33, Tx.INVALID_SIGNATURE_VRS, Tx.RLP_LEADING_ZEROS_V),
  r: integer(32, Tx.RLP_INVALID_SIGNATURE_R, Tx.RLP_LEADING_ZEROS_R, Tx.INVALID_SIGNATURE_VRS),
  s: integer(32, Tx.RLP_INVALID_SIGNATURE_S, Tx.RLP_LEADING_ZEROS_S, Tx.INVALID_SIGNATURE_VRS),
};

function readFields(format: TransactionFormat, item: RlpItem): Transaction {
  if (format.fields.includes("blobVersionedHashes") && Array.isArray(item) && Array.isArray(item[0])) {
    throw new Rejection(Tx.TYPE_3_TX_WITH_FULL_BLOBS, "the transaction is wrapped with its blobs");
  }
  const encoded = encodedFields(format);
  const items = readList(item, "transaction", FIELD_COUNT, encoded.length);
  const fields: Record<string, unknown> = { type: format.type };
  encoded.forEach((field, index) => {
    if (typeof field === "string") fields[field] = READERS[field](items[index], field);
    else {
      const faults = field.exception ? { invalid: field.exception as ExceptionName } : MALFORMED;
      fields[field.name] = valueFromRlp(field.shape, items[index], field.name, faults);
    }
  });
  if (format.type === 0) fields.chainId = chainIdOfV(fields.v as bigint);
  return transactionOfFields(format, fields);
}

function readTyped(bytes: Uint8Array, formats?: TransactionFormats): Transaction {
  const format = bytes[0] === 0 ? undefined : findFormat(bytes[0], formats);
  if (!format) throw new Rejection(Tx.TYPE_NOT_SUPPORTED, `unknown transaction type ${bytes[0]}`);
  return readFields(format, readRlp(bytes.subarray(1), "transaction", Tx.RLP_ERROR_SIZE));
}

/** @param formats The fork's. Without them, a type that two EIPs describe is read as the first describes it. */
export function decodeTransaction(bytes: Uint8Array, formats?: TransactionFormats): Transaction {
  if ((bytes[0] ?? 0x80) < 0x80) return readTyped(bytes, formats);
  return readFields(LEGACY_FORMAT, readRlp(bytes, "transaction", Tx.RLP_ERROR_SIZE));
}

/** Reads one item of a block body's list of transactions. */
export function transactionFromRlp(item: RlpItem, formats?: TransactionFormats): Transaction {
  return Array.isArray(item) ? readFields(LEGACY_FORMAT, item) : readTyped(item, formats);
}
