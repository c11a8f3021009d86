import {
  type Account,
  type AccountChanges,
  type Address,
  changedStorage,
  delegationTarget,
  EMPTY_ACCOUNT,
  type StorageMap,
} from "../../types/index.js";
import { type CompactWord, compact } from "../compact-word.js";

type Growing<T extends readonly unknown[]> = T[number][];

type MapKey = number | bigint | string;

/** V8 hashes only a bigint's low 64 bits, so keys such as `n << 128`, where those are plainly not random, would collide. */
export function mapKey(word: CompactWord): MapKey {
  if (typeof word === "number") return word;
  const low = BigInt.asUintN(64, word);
  if (low === word) return compact(word);
  return low > 0xffff_ffffn && low < 0xffff_ffff_0000_0000n ? word : word.toString(32);
}

export interface Slot {
  readonly key: bigint;
  value: bigint;
  /** The value when the transaction began. */
  original: bigint;
  /** The transaction in which the slot is warm. */
  warmIn: number;
  /** The stretch in which the journal last took its value. */
  savedIn: number;
  /** Whether the block has read or written the slot, even in a frame that was undone. */
  accessed: boolean;
  changes?: { blockAccessIndex: number; postValue: bigint }[];
}

/**
 * An address as one block sees it, whether or not an account is there. Only `State` changes it. Most are only
 * read, so their collections are made on first use.
 */
export class LiveAccount {
  exists: boolean;
  nonce: bigint;
  balance: bigint;
  code: Uint8Array;
  /** The slots in use. The others are in `stored`. */
  private slotsByKey: Map<MapKey, Slot> | undefined = undefined;
  stored: StorageMap;
  private lastReadCode = EMPTY_ACCOUNT.code;
  private target: Address | undefined = undefined;

  /** The account when the block began. */
  readonly initial: Account;
  /** The values when the transaction began. */
  original: Pick<Account, "nonce" | "balance" | "code">;
  /** The slots that the transaction has written. */
  written: Set<Slot> | undefined = undefined;
  transient: Map<MapKey, CompactWord> | undefined = undefined;
  /** The stretch in which `transient` was made. */
  transientSince = -1;
  warmIn = -1;
  createdIn = -1;
  touched = false;
  destructed = false;
  /** Undefined until a call has asked. */
  isPrecompile: boolean | undefined = undefined;

  /** Whether the block has read or written the account, even in a frame that was undone. */
  accessed = false;
  nonceChanges: Growing<AccountChanges["nonceChanges"]> | undefined = undefined;
  balanceChanges: Growing<AccountChanges["balanceChanges"]> | undefined = undefined;
  codeChanges: Growing<AccountChanges["codeChanges"]> | undefined = undefined;

  constructor(
    readonly address: Address,
    account: Account | undefined,
  ) {
    const start = account ?? EMPTY_ACCOUNT;
    this.exists = account !== undefined;
    this.nonce = start.nonce;
    this.balance = start.balance;
    this.code = start.code;
    this.stored = start.storage;
    this.initial = start;
    this.original = start;
  }

  /** The address that the code delegates to (EIP-7702), if it has that form. */
  delegationTarget(): Address | undefined {
    const { code } = this;
    if (code !== this.lastReadCode) {
      this.lastReadCode = code;
      this.target = delegationTarget(code);
    }
    return this.target;
  }

  slots(): Iterable<Slot> {
    return this.slotsByKey?.values() ?? [];
  }

  slot(word: CompactWord): Slot {
    this.slotsByKey ??= new Map();
    const found = mapKey(word);
    let slot = this.slotsByKey.get(found);
    if (slot === undefined) {
      const key = BigInt(word);
      const value = this.stored.get(key) ?? 0n;
      slot = { key, value, original: value, warmIn: -1, savedIn: -1, accessed: false, changes: undefined };
      this.slotsByKey.set(found, slot);
    }
    return slot;
  }

  /** The storage as it is now. It is `stored` itself when nothing has changed, which keeps its root cached. */
  currentStorage(): StorageMap {
    const changes: [bigint, bigint | undefined][] = [];
    for (const { key, value } of this.slots()) {
      if (value !== (this.stored.get(key) ?? 0n)) changes.push([key, value === 0n ? undefined : value]);
    }
    return changedStorage(this.stored, changes);
  }

  /** Drops all but the balance. */
  wipe(): void {
    this.nonce = 0n;
    this.code = EMPTY_ACCOUNT.code;
    this.stored = EMPTY_ACCOUNT.storage;
    for (const slot of this.slots()) slot.value = slot.original = 0n;
  }
}
