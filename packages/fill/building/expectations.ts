/** Compares what a test expects with what execution gave. Each function returns the differences, in words. */
import { accountDifferences } from "../../fixtures/index.js";
import {
  type Account,
  type Address,
  type Alloc,
  type ExceptionName,
  equalBytes,
  type Header,
  type HeaderField,
  type Log,
  type Receipt,
  type Rejection,
} from "../../types/index.js";
import type { ExpectedAccount, ExpectedLog, ExpectedReceipt, ExpectedState, HeaderPatch } from "../spec/resolved.js";
import { show } from "../spec/values.js";

type Value = Parameters<typeof show>[0];

/** An expected value of undefined is not compared. */
function compare(name: string, expected: Value, actual: Value): string[] {
  const isEqual =
    expected instanceof Uint8Array && actual instanceof Uint8Array
      ? equalBytes(expected, actual)
      : expected === (actual ?? null);
  return expected === undefined || isEqual ? [] : [`${name}: expected ${show(expected)}, got ${show(actual)}`];
}

function nameSlot(slot: bigint, { storage, hints }: ExpectedAccount): string {
  const note = storage?.has(slot) ? hints?.get(slot) : "not listed";
  return `storage slot ${show(slot)}${note ? ` (${note})` : ""}`;
}

function accountMismatches(expected: ExpectedAccount | null, actual: Account | undefined): string[] {
  if (expected === null) {
    if (!actual) return [];
    return [`expected no account, got one with nonce ${actual.nonce} and balance ${actual.balance}`];
  }
  if (!actual) return ["expected an account, got none"];
  return accountDifferences(expected, actual).flatMap(({ part, ...values }) =>
    compare(typeof part === "bigint" ? nameSlot(part, expected) : part, values.expected, values.actual),
  );
}

export function nameAccount(address: Address, labels?: ReadonlyMap<Address, string>): string {
  const label = labels?.get(address);
  return label === undefined ? address : `${address} (${label})`;
}

export function stateMismatches(
  expected: ExpectedState,
  alloc: Alloc,
  labels?: ReadonlyMap<Address, string>,
): string[] {
  return [...expected].flatMap(([address, account]) =>
    accountMismatches(account, alloc.get(address)).map((fault) => `account ${nameAccount(address, labels)}: ${fault}`),
  );
}

function logMismatches(expected: ExpectedLog, actual: Log, name: string): string[] {
  const [topics, actualTopics] = [expected.topics?.join(", "), actual.topics.join(", ")];
  return [
    ...compare(`${name}.address`, expected.address, actual.address),
    ...(topics === undefined || topics === actualTopics
      ? []
      : [`${name}.topics: expected [${topics}], got [${actualTopics}]`]),
    ...compare(`${name}.data`, expected.data, actual.data),
  ];
}

export function receiptMismatches(
  expected: ExpectedReceipt,
  actual: Pick<Receipt, "status" | "gasUsed" | "cumulativeGasUsed" | "logs">,
): string[] {
  const logs = expected.logs ?? [];
  return [
    ...compare("status", expected.status, actual.status),
    ...compare("gasUsed", expected.gasUsed, actual.gasUsed),
    ...compare("cumulativeGasUsed", expected.cumulativeGasUsed, actual.cumulativeGasUsed),
    ...compare("number of logs", expected.logs?.length, actual.logs.length),
    ...actual.logs.slice(0, logs.length).flatMap((log, i) => logMismatches(logs[i] as ExpectedLog, log, `logs[${i}]`)),
  ];
}

export function headerMismatches(expected: HeaderPatch, actual: Header): string[] {
  return Object.entries(expected).flatMap(([name, value]) => compare(name, value, actual[name as HeaderField]));
}

/** @param expected Empty when no rejection is expected. */
export function rejectionMismatches(expected: readonly ExceptionName[], actual: Rejection | undefined): string[] {
  if (actual ? actual.matches(expected) : expected.length === 0) return [];
  const wanted = expected.length === 0 ? "it to be valid" : expected.join(" or ");
  return [`expected ${wanted}, but ${actual ? `it is rejected with ${actual.message}` : "it is valid"}`];
}
