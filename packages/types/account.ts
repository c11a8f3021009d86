import { BoundedCache } from "../support/index.js";
import { type Address, bigIntToBytes, EMPTY_BYTES, type Hash, hexToBytes, tailToHex } from "./bytes.js";
import { keccakHash } from "./hashing.js";
import { encodeRlp } from "./rlp.js";
import { EMPTY_TRIE_ROOT, Leaf } from "./trie.js";
import { TrieMaps } from "./trie-map.js";

/** Slots that are not zero. */
export type StorageMap = ReadonlyMap<bigint, bigint>;

/** Accounts, their code and their storage never change once made, so their hashes are cached by identity. */
export interface Account {
  readonly nonce: bigint;
  readonly balance: bigint;
  readonly code: Uint8Array;
  readonly storage: StorageMap;
}

/** A whole state. */
export type Alloc = ReadonlyMap<Address, Account>;

export const EMPTY_ACCOUNT: Account = { nonce: 0n, balance: 0n, code: EMPTY_BYTES, storage: new Map() };
const EMPTY_CODE_HASH: Hash = "0xc5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470";

/** Empty as EIP-161 defines it: storage does not count. */
export function isEmptyAccount(account: Pick<Account, "nonce" | "balance" | "code">): boolean {
  return account.nonce === 0n && account.balance === 0n && account.code.length === 0;
}

const codeHashes = new WeakMap<Uint8Array, Hash>();

export function codeHash(code: Uint8Array): Hash {
  if (code.length === 0) return EMPTY_CODE_HASH;
  let hash = codeHashes.get(code);
  if (hash === undefined) {
    hash = keccakHash(code);
    codeHashes.set(code, hash);
  }
  return hash;
}

const slotPaths = new BoundedCache<bigint, string>(8192, (slot) => keccakHash(bigIntToBytes(slot, 32)).slice(2));
const encodeSlot = ([, value]: [bigint, bigint]) => encodeRlp(value);
const storages = new TrieMaps<bigint, bigint>({
  pathOf: (slot) => slotPaths.get(slot),
  leafOf: (slot, value) => new Leaf(slotPaths.get(slot), [slot, value], encodeSlot),
});
const storageRoots = new WeakMap<StorageMap, Hash>();

function storageRoot(storage: StorageMap): Hash {
  if (storage.size === 0) return EMPTY_TRIE_ROOT;
  let root = storageRoots.get(storage);
  if (root === undefined) {
    root = storages.root(storage);
    storageRoots.set(storage, root);
  }
  return root;
}

/** Undefined clears a slot. */
export function changedStorage(
  storage: StorageMap,
  changes: readonly (readonly [bigint, bigint | undefined])[],
): StorageMap {
  return storages.changed(storage, changes);
}

function encodeAccount([, { nonce, balance, storage, code }]: [Address, Account]): Uint8Array {
  return encodeRlp([nonce, balance, storageRoot(storage), codeHash(code)]);
}

const addressPaths = new BoundedCache<Address, string>(8192, (address) => keccakHash(hexToBytes(address)).slice(2));
/** An account that is in many small states, as a system contract is, is hashed once. */
const accountLeaves = new WeakMap<Account, Leaf<[Address, Account]>>();

const allocs = new TrieMaps<Address, Account>({
  pathOf: (address) => addressPaths.get(address),
  leafOf(address, account) {
    let leaf = accountLeaves.get(account);
    if (leaf?.item[0] !== address) {
      leaf = new Leaf(addressPaths.get(address), [address, account], encodeAccount);
      accountLeaves.set(account, leaf);
    }
    return leaf;
  },
});

export function stateRoot(alloc: Alloc): Hash {
  return allocs.root(alloc);
}

/** Undefined removes an account. */
export function changedAlloc(alloc: Alloc, changes: readonly (readonly [Address, Account | undefined])[]): Alloc {
  return allocs.changed(alloc, changes);
}

/** The code of an account that delegates to `target` (EIP-7702). */
export function delegationCode(target: Address): Uint8Array {
  return hexToBytes(`0xef0100${target.slice(2)}`);
}

export function delegationTarget(code: Uint8Array): Address | undefined {
  const isDelegation = code.length === 23 && code[0] === 0xef && code[1] === 0x01 && code[2] === 0x00;
  return isDelegation ? tailToHex(code, 3) : undefined;
}
