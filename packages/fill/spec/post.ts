/** What a test expects of the state and of receipts. */
import { Bytecode, type Code, codeToBytes } from "../../lang/index.js";
import { badValue, parseList } from "../../support/index.js";
import { equalBytes, type Quantity } from "../../types/index.js";
import type { AccountSpec } from "./pre.js";
import type { ExpectedAccount, ExpectedLog, ExpectedReceipt, ExpectedState, OutputCheck } from "./resolved.js";
import { type ExpectedStorageSpec, parseExpectedStorage } from "./storage.js";
import {
  type AddressLike,
  checkSpec,
  ifGiven,
  parseAddressLike,
  parseByAddress,
  parseUint64,
  parseUint256,
  parseWordHash,
  show,
  type Word,
} from "./values.js";

/** Only the fields given are checked. With none, the account must exist. */
export interface ExpectedAccountSpec extends Omit<AccountSpec, "storage"> {
  /** Exact: a slot that is not listed must be zero. */
  readonly storage?: ExpectedStorageSpec;
}

/** Only the accounts named are checked. `null` demands absence. */
export type PostSpec =
  { readonly [address: string]: ExpectedAccountSpec | null } | ReadonlyMap<AddressLike, ExpectedAccountSpec | null>;

export interface LogSpec {
  readonly address?: AddressLike;
  readonly topics?: readonly Word[];
  readonly data?: Code;
}

export interface ReceiptSpec {
  readonly status?: boolean | 0 | 1;
  readonly gasUsed?: Quantity;
  readonly cumulativeGasUsed?: Quantity;
  /** All of the transaction's logs, in order. */
  readonly logs?: readonly LogSpec[];
}

function parseExpectedAccount(value: unknown, field: string): ExpectedAccount | null {
  if (value === null) return null;
  checkSpec(value, ["nonce", "balance", "code", "storage"], field);
  const spec = value as ExpectedAccountSpec;
  return {
    nonce: ifGiven(spec.nonce, `${field}.nonce`, parseUint64),
    balance: ifGiven(spec.balance, `${field}.balance`, parseUint256),
    code: ifGiven(spec.code, `${field}.code`, codeToBytes),
    ...ifGiven(spec.storage, `${field}.storage`, parseExpectedStorage),
  };
}

export function parsePost(value: unknown, field: string): ExpectedState {
  return parseByAddress(value, field, parseExpectedAccount);
}

function parseLog(value: unknown, field: string): ExpectedLog {
  checkSpec(value, ["address", "topics", "data"], field);
  const spec = value as LogSpec;
  return {
    address: ifGiven(spec.address, `${field}.address`, parseAddressLike),
    topics: ifGiven(spec.topics, `${field}.topics`, (topics, name) => parseList(topics, name, parseWordHash)),
    data: ifGiven(spec.data, `${field}.data`, codeToBytes),
  };
}

function parseStatus(value: unknown, field: string): boolean {
  if (typeof value !== "boolean" && value !== 0 && value !== 1) throw badValue(field, "true, false, 1 or 0", value);
  return Boolean(value);
}

export function parseExpectedReceipt(value: unknown, field: string): ExpectedReceipt {
  checkSpec(value, ["status", "gasUsed", "cumulativeGasUsed", "logs"], field);
  const spec = value as ReceiptSpec;
  return {
    status: ifGiven(spec.status, `${field}.status`, parseStatus),
    gasUsed: ifGiven(spec.gasUsed, `${field}.gasUsed`, parseUint64),
    cumulativeGasUsed: ifGiven(spec.cumulativeGasUsed, `${field}.cumulativeGasUsed`, parseUint64),
    logs: ifGiven(spec.logs, `${field}.logs`, (logs, name) => parseList(logs, name, parseLog)),
  };
}

export function parseExpectedOutput(value: unknown, field: string): OutputCheck {
  // A bare opcode is a function too.
  if (typeof value === "function" && !(value instanceof Bytecode)) return value as OutputCheck;
  const expected = codeToBytes(value, field);
  return (output) => (equalBytes(output, expected) ? undefined : `expected ${show(expected)}, got ${show(output)}`);
}
