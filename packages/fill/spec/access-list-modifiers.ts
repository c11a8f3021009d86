/** Ways to corrupt a block access list. Each fails when the list lacks what it should change. */
import { type Code, codeToBytes } from "../../lang/index.js";
import { InputError } from "../../support/index.js";
import { type AccountChanges, ascending, parseQuantity, type Quantity } from "../../types/index.js";
import {
  type AccessListModifier,
  type AccountChangesSpec,
  CHANGE_FIELDS,
  parseAccountChanges,
} from "./access-list-expectation.js";
import { type AddressLike, checkSpec, parseAddressLike, parseWord, type Word } from "./values.js";

type Indexed = { readonly blockAccessIndex: number };
type Edit = (account: AccountChanges) => Partial<AccountChanges>;

function positionOf<T>(items: readonly T[], isWanted: (item: T) => boolean, what: string): number {
  const position = items.findIndex(isWanted);
  if (position < 0) throw new InputError(`cannot modify the block access list: it has no ${what}`);
  return position;
}

/** Puts what `replace` gives in the place of the wanted item. */
function replaceItem<T>(
  items: readonly T[],
  isWanted: (item: T) => boolean,
  what: string,
  replace: (item: T) => T[],
): T[] {
  const position = positionOf(items, isWanted, what);
  return items.toSpliced(position, 1, ...replace(items[position] as T));
}

function replaceAccount(
  target: AddressLike,
  replace: (account: AccountChanges) => AccountChanges[],
): AccessListModifier {
  const address = parseAddressLike(target, "access list modifier");
  return (list) => replaceItem(list, (account) => account.address === address, `account ${address}`, replace);
}

function editAccount(target: AddressLike, edit: Edit): AccessListModifier {
  return replaceAccount(target, (account) => [{ ...account, ...edit(account) }]);
}

function replaceChange<T extends Indexed>(changes: readonly T[], index: number, replace: (change: T) => T[]): T[] {
  return replaceItem(changes, (change) => change.blockAccessIndex === index, `such change at index ${index}`, replace);
}

function replaceSlot(
  target: AddressLike,
  slot: Word,
  replace: (entry: AccountChanges["storageChanges"][number]) => AccountChanges["storageChanges"][number][],
): AccessListModifier {
  const key = parseWord(slot, "slot");
  return editAccount(target, ({ storageChanges }) => ({
    storageChanges: replaceItem(storageChanges, (entry) => entry.slot === key, `write to slot ${key}`, replace),
  }));
}

const twice = <T>(item: T): T[] => [item, item];

function inTurn(modifiers: readonly AccessListModifier[]): AccessListModifier {
  return (list) => modifiers.reduce((last, next) => next(last), list);
}

function clearing(field: (typeof CHANGE_FIELDS)[number]) {
  const clear: Edit = (account) => {
    positionOf<unknown>(account[field], () => true, `${field} for ${account.address}`);
    return { [field]: [] };
  };
  return (...addresses: AddressLike[]) => inTurn(addresses.map((address) => editAccount(address, clear)));
}

function duplicating(field: "nonceChanges" | "balanceChanges" | "codeChanges") {
  return (address: AddressLike, blockAccessIndex: number) =>
    editAccount(address, (account) => ({ [field]: replaceChange<Indexed>(account[field], blockAccessIndex, twice) }));
}

function readChanges(address: AddressLike, changes: AccountChangesSpec, field: string): AccountChanges {
  checkSpec(changes, CHANGE_FIELDS, field);
  return parseAccountChanges(parseAddressLike(address, field), changes, field);
}

/** Modifiers for `expectedBlockAccessList.modify`, under EEST's names. Any function from a list to a list is one too. */
export const Bal = Object.freeze({
  removeAccounts: (...addresses: AddressLike[]) =>
    inTurn(addresses.map((address) => replaceAccount(address, () => []))),
  removeNonces: clearing("nonceChanges"),
  removeBalances: clearing("balanceChanges"),
  removeStorage: clearing("storageChanges"),
  removeStorageReads: clearing("storageReads"),
  removeCode: clearing("codeChanges"),

  modifyNonce: (address: AddressLike, blockAccessIndex: number, nonce: Quantity) =>
    editAccount(address, ({ nonceChanges }) => ({
      nonceChanges: replaceChange(nonceChanges, blockAccessIndex, () => [
        { blockAccessIndex, postNonce: parseQuantity(nonce, "modifyNonce") },
      ]),
    })),
  modifyBalance: (address: AddressLike, blockAccessIndex: number, balance: Quantity) =>
    editAccount(address, ({ balanceChanges }) => ({
      balanceChanges: replaceChange(balanceChanges, blockAccessIndex, () => [
        { blockAccessIndex, postBalance: parseQuantity(balance, "modifyBalance") },
      ]),
    })),
  modifyCode: (address: AddressLike, blockAccessIndex: number, code: Code) =>
    editAccount(address, ({ codeChanges }) => ({
      codeChanges: replaceChange(codeChanges, blockAccessIndex, () => [
        { blockAccessIndex, newCode: codeToBytes(code, "modifyCode") },
      ]),
    })),
  modifyStorage: (address: AddressLike, blockAccessIndex: number, slot: Word, value: Word) =>
    replaceSlot(address, slot, (entry) => [
      {
        ...entry,
        slotChanges: replaceChange(entry.slotChanges, blockAccessIndex, () => [
          { blockAccessIndex, postValue: parseWord(value, "modifyStorage") },
        ]),
      },
    ]),

  /** Gives every change at one index the other index, in all accounts. */
  swapBalIndices(first: number, second: number): AccessListModifier {
    const other = (index: number) => (index === first ? second : index === second ? first : index);
    const swap = <T extends Indexed>(changes: readonly T[]) =>
      changes.map((change) => ({ ...change, blockAccessIndex: other(change.blockAccessIndex) }));
    return (list) =>
      list.map((account) => ({
        ...account,
        nonceChanges: swap(account.nonceChanges),
        balanceChanges: swap(account.balanceChanges),
        codeChanges: swap(account.codeChanges),
        storageChanges: account.storageChanges.map((entry) => ({ ...entry, slotChanges: swap(entry.slotChanges) })),
      }));
  },

  appendAccount(address: AddressLike, changes: AccountChangesSpec = {}): AccessListModifier {
    const account = readChanges(address, changes, "appendAccount");
    return (list) => [...list, account];
  },
  /** Adds entries at the end of an account's lists. */
  appendChange(address: AddressLike, changes: AccountChangesSpec): AccessListModifier {
    const added = readChanges(address, changes, "appendChange");
    return editAccount(address, (account) =>
      Object.fromEntries(CHANGE_FIELDS.map((field) => [field, [...account[field], ...added[field]]])),
    );
  },
  /** Adds a write to a slot's changes, or the slot itself if it has none. */
  appendStorage: (address: AddressLike, blockAccessIndex: number, slot: Word, value: Word) =>
    editAccount(address, ({ storageChanges }) => {
      const key = parseWord(slot, "appendStorage");
      const change = { blockAccessIndex, postValue: parseWord(value, "appendStorage") };
      const isListed = storageChanges.some((entry) => entry.slot === key);
      const entries = isListed ? storageChanges : [...storageChanges, { slot: key, slotChanges: [] }];
      return {
        storageChanges: entries.map((entry) =>
          entry.slot === key ? { slot: key, slotChanges: [...entry.slotChanges, change] } : entry,
        ),
      };
    }),
  /** Adds a read where it belongs in the order. */
  insertStorageRead: (address: AddressLike, slot: Word) =>
    editAccount(address, ({ storageReads }) => ({
      storageReads: [...storageReads, parseWord(slot, "insertStorageRead")].sort(ascending),
    })),

  duplicateAccount: (address: AddressLike) => replaceAccount(address, twice),
  duplicateNonceChange: duplicating("nonceChanges"),
  duplicateBalanceChange: duplicating("balanceChanges"),
  duplicateCodeChange: duplicating("codeChanges"),
  duplicateStorageSlot: (address: AddressLike, slot: Word) => replaceSlot(address, slot, twice),
  duplicateStorageRead(address: AddressLike, slot: Word): AccessListModifier {
    const key = parseWord(slot, "duplicateStorageRead");
    return editAccount(address, ({ storageReads }) => ({
      storageReads: replaceItem(storageReads, (read) => read === key, `read of slot ${key}`, twice),
    }));
  },
  duplicateSlotChange: (address: AddressLike, slot: Word, blockAccessIndex: number) =>
    replaceSlot(address, slot, (entry) => [
      { ...entry, slotChanges: replaceChange(entry.slotChanges, blockAccessIndex, twice) },
    ]),

  reverseAccounts: (): AccessListModifier => (list) => list.toReversed(),
  sortAccountsByAddress: (): AccessListModifier => (list) => list.toSorted((a, b) => ascending(a.address, b.address)),
  /** @param positions For each place in the new list, the account's position in the old one. */
  reorderAccounts:
    (positions: readonly number[]): AccessListModifier =>
    (list) => {
      if (positions.length !== list.length || !list.every((_, position) => positions.includes(position))) {
        throw new InputError(`reorderAccounts: give each position from 0 to ${list.length - 1} once`);
      }
      return positions.map((position) => list[position] as AccountChanges);
    },
  keepOnly(...targets: AddressLike[]): AccessListModifier {
    const addresses = targets.map((target) => parseAddressLike(target, "keepOnly"));
    return (list) => {
      const kept = addresses.map((address) =>
        positionOf(list, (each) => each.address === address, `account ${address}`),
      );
      return list.filter((_, position) => kept.includes(position));
    };
  },
  clearAll: (): AccessListModifier => () => [],
});
