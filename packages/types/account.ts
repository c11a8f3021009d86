import { BoundedCache } from "../support/index.js";
import { type Address, bigIntToBytes, bytesToHex, EMPTY_BYTES, type Hash, hexToBytes } from "./bytes.js";
import { keccakHash } from "./hashing.js";
import { encodeRlp } from "./rlp.js";
import { EMPTY_TRIE_ROOT, TrieEntry, trieRoot } from "./trie.js";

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
const storageRoots = new WeakMap<StorageMap, Hash>();

function storageRoot(storage: StorageMap): Hash {
  if (storage.size === 0) return EMPTY_TRIE_ROOT;
  let root = storageRoots.get(storage);
  if (root === undefined) {
    root = trieRoot(Array.from(storage, ([slot, value]) => new TrieEntry(slotPaths.get(slot), encodeRlp(value))));
    storageRoots.set(storage, root);
  }
  return root;
}

const addressPaths = new BoundedCache<Address, string>(8192, (address) => keccakHash(hexToBytes(address)).slice(2));
const accountEntries = new WeakMap<Account, { address: Address; entry: TrieEntry }>();

function accountEntry(address: Address, account: Account): TrieEntry {
  const cached = accountEntries.get(account);
  if (cached?.address === address) return cached.entry;
  const value = encodeRlp([account.nonce, account.balance, storageRoot(account.storage), codeHash(account.code)]);
  const entry = new TrieEntry(addressPaths.get(address), value);
  accountEntries.set(account, { address, entry });
  return entry;
}

export function stateRoot(alloc: Alloc): Hash {
  return trieRoot(Array.from(alloc, ([address, account]) => accountEntry(address, account)));
}

/** The code of an account that delegates to `target` (EIP-7702). */
export function delegationCode(target: Address): Uint8Array {
  return hexToBytes(`0xef0100${target.slice(2)}`);
}

export function delegationTarget(code: Uint8Array): Address | undefined {
  const isDelegation = code.length === 23 && code[0] === 0xef && code[1] === 0x01 && code[2] === 0x00;
  return isDelegation ? bytesToHex(code.subarray(3)) : undefined;
}
