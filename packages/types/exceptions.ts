/** The names that fixtures give to the reasons for rejecting a transaction or a block. They are EEST's. */
import { didYouMean, InputError } from "../support/index.js";

const TRANSACTION_REASONS = [
  "TYPE_NOT_SUPPORTED",
  "SENDER_NOT_EOA",
  "ADDRESS_TOO_SHORT",
  "ADDRESS_TOO_LONG",
  "NONCE_MISMATCH_TOO_HIGH",
  "NONCE_MISMATCH_TOO_LOW",
  "NONCE_TOO_BIG",
  "NONCE_IS_MAX",
  "NONCE_OVERFLOW",
  "GASLIMIT_OVERFLOW",
  "VALUE_OVERFLOW",
  "GASPRICE_OVERFLOW",
  "GASLIMIT_PRICE_PRODUCT_OVERFLOW",
  "INVALID_SIGNATURE_VRS",
  "RLP_INVALID_SIGNATURE_R",
  "RLP_INVALID_SIGNATURE_S",
  "RLP_LEADING_ZEROS_GASLIMIT",
  "RLP_LEADING_ZEROS_GASPRICE",
  "RLP_LEADING_ZEROS_VALUE",
  "RLP_LEADING_ZEROS_NONCE",
  "RLP_LEADING_ZEROS_R",
  "RLP_LEADING_ZEROS_S",
  "RLP_LEADING_ZEROS_V",
  "RLP_LEADING_ZEROS_BASEFEE",
  "RLP_LEADING_ZEROS_PRIORITY_FEE",
  "RLP_LEADING_ZEROS_DATA_SIZE",
  "RLP_LEADING_ZEROS_NONCE_SIZE",
  "RLP_TOO_FEW_ELEMENTS",
  "RLP_TOO_MANY_ELEMENTS",
  "RLP_ERROR_EOF",
  "RLP_ERROR_SIZE",
  "RLP_ERROR_SIZE_LEADING_ZEROS",
  "INVALID_CHAINID",
  "RLP_INVALID_DATA",
  "RLP_INVALID_GASLIMIT",
  "RLP_INVALID_NONCE",
  "RLP_INVALID_TO",
  "RLP_INVALID_ACCESS_LIST_ADDRESS_TOO_LONG",
  "RLP_INVALID_ACCESS_LIST_ADDRESS_TOO_SHORT",
  "RLP_INVALID_ACCESS_LIST_STORAGE_TOO_LONG",
  "RLP_INVALID_ACCESS_LIST_STORAGE_TOO_SHORT",
  "RLP_INVALID_HEADER",
  "RLP_INVALID_VALUE",
  "EC_RECOVERY_FAIL",
  "INSUFFICIENT_ACCOUNT_FUNDS",
  "INSUFFICIENT_MAX_FEE_PER_GAS",
  "PRIORITY_OVERFLOW",
  "PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS",
  "PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2",
  "INSUFFICIENT_MAX_FEE_PER_BLOB_GAS",
  "INTRINSIC_GAS_TOO_LOW",
  "INTRINSIC_GAS_BELOW_FLOOR_GAS_COST",
  "INITCODE_SIZE_EXCEEDED",
  "TYPE_1_TX_PRE_FORK",
  "TYPE_2_TX_PRE_FORK",
  "TYPE_3_TX_PRE_FORK",
  "TYPE_3_TX_ZERO_BLOBS_PRE_FORK",
  "TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH",
  "TYPE_3_TX_WITH_FULL_BLOBS",
  "TYPE_3_TX_BLOB_COUNT_EXCEEDED",
  "TYPE_3_TX_CONTRACT_CREATION",
  "TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED",
  "GAS_ALLOWANCE_EXCEEDED",
  "GAS_LIMIT_EXCEEDS_MAXIMUM",
  "TYPE_3_TX_ZERO_BLOBS",
  "TYPE_4_EMPTY_AUTHORIZATION_LIST",
  "TYPE_4_INVALID_AUTHORITY_SIGNATURE",
  "TYPE_4_INVALID_AUTHORITY_SIGNATURE_S_TOO_HIGH",
  "TYPE_4_TX_CONTRACT_CREATION",
  "TYPE_4_INVALID_AUTHORIZATION_FORMAT",
  "TYPE_4_TX_PRE_FORK",
  "LOG_MISMATCH",
] as const;

const BLOCK_REASONS = [
  "TOO_MANY_UNCLES",
  "UNCLE_IN_CHAIN",
  "UNCLE_IS_ANCESTOR",
  "UNCLE_IS_BROTHER",
  "UNCLE_PARENT_INCORRECT",
  "EXTRA_DATA_TOO_BIG",
  "EXTRA_DATA_INVALID_DAO",
  "UNKNOWN_PARENT",
  "UNCLE_UNKNOWN_PARENT",
  "UNKNOWN_PARENT_ZERO",
  "GASLIMIT_TOO_BIG",
  "INVALID_BLOCK_NUMBER",
  "INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT",
  "INVALID_DIFFICULTY",
  "INVALID_LOG_BLOOM",
  "INVALID_STATE_ROOT",
  "INVALID_RECEIPTS_ROOT",
  "INVALID_TRANSACTIONS_ROOT",
  "INVALID_UNCLES_HASH",
  "GAS_USED_OVERFLOW",
  "INVALID_GASLIMIT",
  "INVALID_BASEFEE_PER_GAS",
  "INVALID_GAS_USED",
  "INVALID_GAS_USED_ABOVE_LIMIT",
  "INVALID_WITHDRAWALS_ROOT",
  "INCORRECT_BLOCK_FORMAT",
  "BLOB_GAS_USED_ABOVE_LIMIT",
  "INCORRECT_BLOB_GAS_USED",
  "INCORRECT_EXCESS_BLOB_GAS",
  "INVALID_VERSIONED_HASHES",
  "RLP_STRUCTURES_ENCODING",
  "RLP_WITHDRAWALS_NOT_READ",
  "RLP_INVALID_FIELD_OVERFLOW_64",
  "RLP_INVALID_ADDRESS",
  "RLP_BLOCK_LIMIT_EXCEEDED",
  "INVALID_REQUESTS",
  "IMPORT_IMPOSSIBLE_LEGACY",
  "IMPORT_IMPOSSIBLE_LEGACY_WRONG_PARENT",
  "IMPORT_IMPOSSIBLE_LONDON_WRONG_PARENT",
  "IMPORT_IMPOSSIBLE_PARIS_WRONG_POW",
  "IMPORT_IMPOSSIBLE_PARIS_WRONG_POS",
  "IMPORT_IMPOSSIBLE_LONDON_OVER_PARIS",
  "IMPORT_IMPOSSIBLE_PARIS_OVER_SHANGHAI",
  "IMPORT_IMPOSSIBLE_SHANGHAI",
  "IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS",
  "IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS",
  "SYSTEM_CONTRACT_EMPTY",
  "SYSTEM_CONTRACT_CALL_FAILED",
  "INVALID_BLOCK_HASH",
  "INVALID_DEPOSIT_EVENT_LAYOUT",
  "INVALID_BLOCK_ACCESS_LIST",
  "INVALID_BAL_HASH",
  "BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED",
] as const;

function qualify<Prefix extends string, Reason extends string>(prefix: Prefix, reasons: readonly Reason[]) {
  const names = Object.freeze(Object.fromEntries(reasons.map((reason) => [reason, `${prefix}.${reason}`])));
  // A misspelt name must not read as undefined, which would mean "expect no exception".
  return new Proxy(names, {
    get(target, key) {
      if (typeof key === "string" && /^[A-Z][A-Z0-9_]+$/.test(key) && !(key in target)) {
        throw new InputError(`unknown exception ${prefix}.${key}.${didYouMean(key, reasons)}`);
      }
      return Reflect.get(target, key);
    },
  }) as { readonly [R in Reason]: `${Prefix}.${R}` };
}

export const TransactionException = qualify("TransactionException", TRANSACTION_REASONS);
export type TransactionException = (typeof TransactionException)[keyof typeof TransactionException];

export const BlockException = qualify("BlockException", BLOCK_REASONS);
export type BlockException = (typeof BlockException)[keyof typeof BlockException];

/** Add a key for each exception of your own, by module augmentation: `"TransactionException.EXPIRED": true`. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserExceptions {}

export type ExceptionName = TransactionException | BlockException | Extract<keyof UserExceptions, string>;

const EXCEPTION_NAMES = new Set<string>([...Object.values(TransactionException), ...Object.values(BlockException)]);

/** For the check of an EIP. From then on tests and fixtures may name it. */
export function addExceptionName(name: string): void {
  EXCEPTION_NAMES.add(name);
}

export function parseExceptionName(value: unknown, field: string): ExceptionName {
  if (typeof value === "string" && EXCEPTION_NAMES.has(value)) return value as ExceptionName;
  throw new InputError(`${field}: unknown exception "${String(value)}".${didYouMean(String(value), EXCEPTION_NAMES)}`);
}

/** The protocol's refusal of a transaction or a block. */
export class Rejection extends Error {
  override name = "Rejection";

  /** @param alsoKnownAs Other names that fixtures use for the very same fault. */
  constructor(
    readonly exception: ExceptionName,
    readonly detail: string,
    readonly alsoKnownAs: readonly ExceptionName[] = [],
  ) {
    super(`${exception}: ${detail}`);
  }

  /** Whether this is one of the `expected` exceptions. */
  matches(expected: readonly string[]): boolean {
    return expected.includes(this.exception) || this.alsoKnownAs.some((name) => expected.includes(name));
  }
}

/** Returns the rejection that `action` throws, or else its result. */
export function catchRejection<T>(action: () => T): T | Rejection {
  try {
    return action();
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
}
