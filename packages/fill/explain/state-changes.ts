import { type Account, type Address, type Alloc, ascending, EMPTY_ACCOUNT, equalBytes } from "../../types/index.js";
import { nameAccount } from "../building/expectations.js";
import { show } from "../spec/values.js";

function changedSlots(before: Account, after: Account): bigint[] {
  if (before.storage === after.storage) return [];
  const slots = new Set([...before.storage.keys(), ...after.storage.keys()]);
  return [...slots].filter((slot) => before.storage.get(slot) !== after.storage.get(slot)).sort(ascending);
}

function isSame(before: Account | undefined, after: Account | undefined): boolean {
  if (before === after || !before || !after) return before === after;
  const hasSameFields = before.nonce === after.nonce && before.balance === after.balance;
  return hasSameFields && equalBytes(before.code, after.code) && changedSlots(before, after).length === 0;
}

/** The accounts that changed, appeared or went, in order. */
export function changedAddresses(before: Alloc, after: Alloc): Address[] {
  const changed = [...after.keys()].filter((address) => !isSame(before.get(address), after.get(address)));
  return [...changed, ...[...before.keys()].filter((address) => !after.has(address))].sort();
}

/** The first `limit` lines, and a count of the others. */
export function firstLines(lines: readonly string[], limit: number): string[] {
  return lines.length <= limit + 1 ? [...lines] : [...lines.slice(0, limit), `... and ${lines.length - limit} more`];
}

function accountChanges(before: Account, after: Account): string[] {
  const difference = after.balance - before.balance;
  return [
    ...(before.nonce === after.nonce ? [] : [`nonce ${before.nonce} -> ${after.nonce}`]),
    ...(difference === 0n
      ? []
      : [`balance ${before.balance} -> ${after.balance} (${difference > 0n ? "+" : ""}${difference})`]),
    ...(equalBytes(before.code, after.code) ? [] : [`code ${show(before.code)} -> ${show(after.code)}`]),
    ...changedSlots(before, after).map(
      (slot) => `slot ${show(slot)}: ${show(before.storage.get(slot) ?? 0n)} -> ${show(after.storage.get(slot) ?? 0n)}`,
    ),
  ];
}

const MAX_ACCOUNTS = 10;
const MAX_CHANGES = 10;

/** @param hidden Accounts that change in every block, and so say nothing about a failure. */
export function describeChanges(
  before: Alloc,
  after: Alloc,
  labels: ReadonlyMap<Address, string>,
  hidden: readonly Address[],
): string[] {
  const addresses = changedAddresses(before, after).filter((address) => !hidden.includes(address));
  const lines = addresses.slice(0, MAX_ACCOUNTS).flatMap((address) => {
    const [old, next] = [before.get(address), after.get(address)];
    const name = nameAccount(address, labels);
    if (!next) return [`${name}: removed`];
    const changes = firstLines(accountChanges(old ?? EMPTY_ACCOUNT, next), MAX_CHANGES);
    return [old ? name : `${name}: new`, ...changes.map((change) => `  ${change}`)];
  });
  return addresses.length > MAX_ACCOUNTS
    ? [...lines, `... and ${addresses.length - MAX_ACCOUNTS} more accounts`]
    : lines;
}
