/** What a test expects of a block's access list (EIP-7928). */
import { type Code, codeToBytes } from "../../lang/index.js";
import { badValue, InputError, parseBoolean, parseList } from "../../support/index.js";
import {
  type AccountChanges,
  type Address,
  type BlockAccessList,
  bytesToHex,
  parseQuantity,
  type Quantity,
} from "../../types/index.js";
import type { ResolvedAccessListExpectation } from "./resolved.js";
import { type AddressLike, checkSpec, parseByAddress, parseWord, type Word } from "./values.js";

/** `blockAccessIndex` is 0 before the transactions, 1 to n for them, and n + 1 after them. The default is 1. */
type ChangeSpec<Value> = { readonly blockAccessIndex?: number } & Readonly<Value>;

interface SlotChangesSpec {
  readonly slot: Word;
  /** Left out, any write to the slot will do. */
  readonly slotChanges?: readonly ChangeSpec<{ postValue: Word }>[];
}

export interface AccountChangesSpec {
  readonly nonceChanges?: readonly ChangeSpec<{ postNonce: Quantity }>[];
  readonly balanceChanges?: readonly ChangeSpec<{ postBalance: Quantity }>[];
  readonly codeChanges?: readonly ChangeSpec<{ newCode: Code }>[];
  readonly storageChanges?: readonly SlotChangesSpec[];
  readonly storageReads?: readonly Word[];
}

/** A field left out is ignored, `[]` must be empty, and any other list must occur in the actual one, in order. */
export interface AccountExpectationSpec extends AccountChangesSpec {
  /** Entries that must not occur. */
  readonly absentValues?: AccountChangesSpec;
  /** The account is listed, with nothing recorded. */
  readonly empty?: true;
  /** The fields that are given hold no other entries. */
  readonly exact?: boolean;
}

export type AccessListModifier = (list: BlockAccessList) => BlockAccessList;

export interface BlockAccessListSpec {
  /** An account left out is ignored. `null` demands absence. */
  readonly accountExpectations?:
    | { readonly [address: string]: AccountExpectationSpec | null }
    | ReadonlyMap<AddressLike, AccountExpectationSpec | null>;
  /** Corrupts the list, from left to right, once it has met the expectations. The header gets the new list's hash. */
  readonly modify?: AccessListModifier | readonly AccessListModifier[];
  /** Corrupts the list's encoding, after `modify`. A payload carries the result, and the header gets its hash. */
  readonly modifyRlp?: (rlp: Uint8Array) => Code;
}

export const CHANGE_FIELDS = [
  "nonceChanges",
  "balanceChanges",
  "codeChanges",
  "storageChanges",
  "storageReads",
] as const;
type ChangeField = (typeof CHANGE_FIELDS)[number];

function parseChanges<Key extends string, Value>(key: Key, parseValue: (value: unknown, field: string) => Value) {
  return (list: unknown, field: string) =>
    parseList(list, field, (item, name) => {
      checkSpec(item, ["blockAccessIndex", key], name);
      const change = item as Record<string, unknown>;
      const blockAccessIndex = Number(parseQuantity(change.blockAccessIndex ?? 1, `${name}.blockAccessIndex`, 32));
      return { blockAccessIndex, ...({ [key]: parseValue(change[key], `${name}.${key}`) } as Record<Key, Value>) };
    });
}

function parseSlotChanges(value: unknown, field: string) {
  checkSpec(value, ["slot", "slotChanges"], field);
  const { slot, slotChanges = [] } = value as SlotChangesSpec;
  return {
    slot: parseWord(slot, `${field}.slot`),
    slotChanges: parseChanges("postValue", parseWord)(slotChanges, `${field}.slotChanges`),
  };
}

/** A field that is left out reads as an empty list. */
export function parseAccountChanges(address: Address, spec: AccountChangesSpec, field: string): AccountChanges {
  return {
    address,
    nonceChanges: parseChanges("postNonce", parseQuantity)(spec.nonceChanges ?? [], `${field}.nonceChanges`),
    balanceChanges: parseChanges("postBalance", parseQuantity)(spec.balanceChanges ?? [], `${field}.balanceChanges`),
    codeChanges: parseChanges("newCode", codeToBytes)(spec.codeChanges ?? [], `${field}.codeChanges`),
    storageChanges: parseList(spec.storageChanges ?? [], `${field}.storageChanges`, parseSlotChanges),
    storageReads: parseList(spec.storageReads ?? [], `${field}.storageReads`, parseWord),
  };
}

/** Each entry as the words that both comparisons and messages use. */
function describe(account: AccountChanges): Record<ChangeField, string[]> {
  const at = (change: { blockAccessIndex: number }) => `at index ${change.blockAccessIndex}`;
  return {
    nonceChanges: account.nonceChanges.map((change) => `${change.postNonce} ${at(change)}`),
    balanceChanges: account.balanceChanges.map((change) => `${change.postBalance} ${at(change)}`),
    codeChanges: account.codeChanges.map((change) => `${bytesToHex(change.newCode)} ${at(change)}`),
    storageChanges: account.storageChanges.flatMap(({ slot, slotChanges }) =>
      slotChanges.length === 0
        ? [`slot ${slot}`]
        : slotChanges.map((change) => `slot ${slot} = ${change.postValue} ${at(change)}`),
    ),
    storageReads: account.storageReads.map((slot) => `slot ${slot}`),
  };
}

/** A bare slot stands for any write to it. */
function matches(expected: string, actual: string): boolean {
  return actual === expected || actual.startsWith(`${expected} =`);
}

function occursInOrder(expected: readonly string[], actual: readonly string[]): boolean {
  let found = 0;
  for (const entry of actual) if (found < expected.length && matches(expected[found] as string, entry)) found++;
  return found === expected.length;
}

type AccountCheck = (actual: AccountChanges | undefined) => string[];

function parseAccountExpectation(value: unknown, field: string): AccountCheck {
  if (value === null) return (actual) => (actual ? ["expected no entry, but it is listed"] : []);
  checkSpec(value, [...CHANGE_FIELDS, "absentValues", "empty", "exact"], field);
  const spec = value as AccountExpectationSpec;
  const absentSpec = spec.absentValues ?? {};
  checkSpec(absentSpec, CHANGE_FIELDS, `${field}.absentValues`);
  const given = CHANGE_FIELDS.filter((name) => spec[name] !== undefined);
  const isEmpty = parseBoolean(spec.empty ?? false, `${field}.empty`);
  const isExact = parseBoolean(spec.exact ?? false, `${field}.exact`);
  if (isEmpty && given.length > 0) throw new InputError(`${field}: empty excludes ${given[0]}`);
  if (!isEmpty && given.length === 0 && Object.keys(absentSpec).length === 0) {
    throw new InputError(`${field}: this checks nothing; write { empty: true } for an entry with nothing recorded`);
  }
  for (const name of CHANGE_FIELDS) {
    if (absentSpec[name]?.length === 0) throw badValue(`${field}.absentValues.${name}`, "at least one entry", []);
  }
  const expected = describe(parseAccountChanges("0x", spec, field));
  const absent = describe(parseAccountChanges("0x", absentSpec, `${field}.absentValues`));
  const list = (entries: readonly string[]) => `[${entries.join(", ")}]`;

  return (account) => {
    if (!account) return ["expected an entry, but it is not listed"];
    const actual = describe(account);
    const hasSurplus = (name: ChangeField) =>
      actual[name].some((entry) => !expected[name].some((candidate) => matches(candidate, entry)));
    const unmet = (isEmpty ? CHANGE_FIELDS : given).filter(
      (name) =>
        !occursInOrder(expected[name], actual[name]) || ((isExact || expected[name].length === 0) && hasSurplus(name)),
    );
    const forbidden = CHANGE_FIELDS.flatMap((name) =>
      absent[name]
        .filter((entry) => actual[name].some((candidate) => matches(entry, candidate)))
        .map((entry) => `${name}: ${entry} must not occur, but it does`),
    );
    return [
      ...unmet.map((name) => `${name}: expected ${list(expected[name])}, got ${list(actual[name])}`),
      ...forbidden,
    ];
  };
}

function parseModifier(value: unknown, field: string): AccessListModifier {
  if (typeof value !== "function") throw badValue(field, "a function from a list to a list", value);
  return value as AccessListModifier;
}

export function parseAccessListExpectation(value: unknown, field: string): ResolvedAccessListExpectation {
  checkSpec(value, ["accountExpectations", "modify", "modifyRlp"], field);
  const { accountExpectations = {}, modify = [], modifyRlp } = value as BlockAccessListSpec;
  const checks = parseByAddress(accountExpectations, `${field}.accountExpectations`, parseAccountExpectation);
  const modifiers = parseList([modify].flat(), `${field}.modify`, parseModifier);
  if (modifyRlp !== undefined && typeof modifyRlp !== "function") {
    throw badValue(`${field}.modifyRlp`, "a function from bytes to bytes", modifyRlp);
  }
  if (checks.size + modifiers.length === 0 && !modifyRlp) {
    throw new InputError(`${field}: give accountExpectations, modify or modifyRlp`);
  }
  return {
    mismatches: (list) =>
      [...checks].flatMap(([address, check]) =>
        check(list.find((account) => account.address === address)).map((fault) => `${address}: ${fault}`),
      ),
    modify: modifiers.length > 0 ? (list) => modifiers.reduce((last, next) => next(last), list) : undefined,
    modifyRlp: modifyRlp && ((rlp) => codeToBytes(modifyRlp(rlp), `${field}.modifyRlp`)),
  };
}
