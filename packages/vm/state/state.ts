import type { Rules } from "../../forks/index.js";
import {
  type Account,
  type Address,
  type Alloc,
  changedAlloc,
  equalBytes,
  isEmptyAccount,
  type Log,
  wordToAddress,
} from "../../types/index.js";
import { type CompactWord, compact, compactToHash } from "../compact-word.js";
import { Journal } from "./journal.js";
import { LiveAccount, mapKey, type Slot } from "./live-account.js";

const RIPEMD160_ADDRESS = wordToAddress(3n);

export interface Checkpoint {
  readonly journalLength: number;
  readonly logCount: number;
  readonly refund: number;
}

/** Topics stay words until the transaction ends, since a revert may yet drop the log. */
interface PendingLog {
  readonly address: Address;
  readonly topics: readonly CompactWord[];
  readonly data: Uint8Array;
}

/** The state during one block: a journalled layer over an `Alloc`, which it leaves unchanged. */
export class State {
  logs: PendingLog[] = [];
  refund = 0;
  /** Counts transactions and system calls. Marks that hold its value expire together when it moves on. */
  private transaction = 0;
  private readonly accounts = new Map<Address, LiveAccount>();
  private readonly journal = new Journal();
  /** Counts the stretches between checkpoints, reverts and commits. A revert undoes a stretch whole or not at all. */
  private stretch = 0;
  /** Code tends to reach one account several times in a row, and a comparison answers faster than the map. */
  private lastAddress: Address | undefined = undefined;
  private lastPeeked: LiveAccount | undefined = undefined;
  /** Accounts that the transaction may have changed. */
  private readonly dirty = new Set<LiveAccount>();
  /** Accounts that may differ from `alloc`. */
  private readonly unsaved = new Set<LiveAccount>();

  constructor(
    private alloc: Alloc,
    private readonly rules: Rules,
  ) {}

  /** Looks an account up without counting as an access in the block access list. */
  peek(address: Address): LiveAccount {
    if (this.lastPeeked && address === this.lastAddress) return this.lastPeeked;
    let account = this.accounts.get(address);
    if (account === undefined) {
      account = new LiveAccount(address, this.alloc.get(address));
      this.accounts.set(address, account);
    }
    this.lastAddress = address;
    this.lastPeeked = account;
    return account;
  }

  account(address: Address): LiveAccount {
    return this.access(this.peek(address));
  }

  access(account: LiveAccount): LiveAccount {
    account.accessed = true;
    return account;
  }

  isPrecompile(account: LiveAccount): boolean {
    account.isPrecompile ??= this.rules.precompiles.has(account.address);
    return account.isPrecompile;
  }

  liveAccounts(): Iterable<LiveAccount> {
    return this.accounts.values();
  }

  /** Warms an account or a slot, and returns whether it was cold. */
  warm(item: LiveAccount | Slot): boolean {
    if (item.warmIn === this.transaction) return false;
    item.warmIn = this.transaction;
    this.journal.saveField(item, "warmIn", -1);
    return true;
  }

  /** Makes the account exist. If it is still empty when the transaction ends, EIP-161 removes it. */
  touch(account: LiveAccount): void {
    if (account.touched && account.exists) return;
    // Mainnet block 2,675,119 cleared this one account in a call that ran out of gas. That call had no value.
    this.markTouched(account, account.address === RIPEMD160_ADDRESS && isEmptyAccount(account));
  }

  private markTouched(account: LiveAccount, survivesRevert = false): void {
    if (account.touched && account.exists) return;
    this.journal.saveField(account, "exists", account.exists);
    if (!survivesRevert) this.journal.saveField(account, "touched", account.touched);
    account.exists = account.touched = true;
    this.dirty.add(account);
  }

  private set<Key extends keyof LiveAccount>(account: LiveAccount, key: Key, value: LiveAccount[Key]): void {
    this.markTouched(account);
    this.journal.saveField(account, key, account[key]);
    account[key] = value;
  }

  /** `amount` may be negative, or zero for a bare touch. */
  addBalance(account: LiveAccount, amount: bigint): void {
    if (amount === 0n) this.touch(account);
    else this.set(account, "balance", BigInt.asUintN(256, account.balance + amount));
  }

  incrementNonce(account: LiveAccount): void {
    this.set(account, "nonce", account.nonce + 1n);
  }

  setNonce(account: LiveAccount, nonce: bigint): void {
    this.set(account, "nonce", nonce);
  }

  setCode(account: LiveAccount, code: Uint8Array): void {
    this.set(account, "code", code);
  }

  markCreated(account: LiveAccount): void {
    this.set(account, "createdIn", this.transaction);
  }

  isNew(account: LiveAccount): boolean {
    return account.createdIn === this.transaction;
  }

  markDestructed(account: LiveAccount): void {
    this.set(account, "destructed", true);
  }

  setStorage(account: LiveAccount, slot: Slot, value: bigint): void {
    if (value === slot.value) return;
    if (slot.savedIn !== this.stretch) {
      slot.savedIn = this.stretch;
      this.markTouched(account);
      account.written ??= new Set();
      account.written.add(slot);
      this.journal.saveField(slot, "value", slot.value);
    }
    slot.value = value;
  }

  setTransient(account: LiveAccount, word: CompactWord, value: CompactWord): void {
    if (account.transient === undefined) {
      this.journal.saveField(account, "transient", undefined);
      account.transient = new Map();
      account.transientSince = this.stretch;
      this.dirty.add(account);
    }
    const { transient } = account;
    const key = mapKey(word);
    // A map that is younger than every checkpoint is dropped whole by any revert.
    if (account.transientSince !== this.stretch) this.journal.saveEntry(transient, key, transient.get(key) ?? 0);
    transient.set(key, compact(value));
  }

  checkpoint(): Checkpoint {
    this.stretch++;
    return { journalLength: this.journal.length, logCount: this.logs.length, refund: this.refund };
  }

  revertTo({ journalLength, logCount, refund }: Checkpoint): void {
    this.stretch++;
    this.journal.undoTo(journalLength);
    // Setting a length is a call into V8's runtime.
    if (this.logs.length > logCount) this.logs.length = logCount;
    this.refund = refund;
  }

  /** Ends a transaction or a system call, records its changes under `blockAccessIndex`, and returns its logs. */
  commit(blockAccessIndex: number): Log[] {
    for (const account of this.dirty) this.settle(account, blockAccessIndex);
    const logs = this.logs.map(({ address, topics, data }) => ({ address, topics: topics.map(compactToHash), data }));
    this.dirty.clear();
    this.journal.clear();
    this.logs = [];
    this.refund = 0;
    this.transaction++;
    this.stretch++;
    return logs;
  }

  private settle(account: LiveAccount, blockAccessIndex: number): void {
    if (account.destructed || (account.touched && this.rules.clearEmptyAccounts && isEmptyAccount(account))) {
      account.wipe();
      if (!this.rules.selfdestructKeepsBalance) account.balance = 0n;
      account.exists = account.balance !== 0n;
    }
    const { nonce, balance, code, original } = account;
    if (nonce !== original.nonce)
      account.nonceChanges = record(account.nonceChanges, { blockAccessIndex, postNonce: nonce });
    if (balance !== original.balance)
      account.balanceChanges = record(account.balanceChanges, { blockAccessIndex, postBalance: balance });
    if (!equalBytes(code, original.code))
      account.codeChanges = record(account.codeChanges, { blockAccessIndex, newCode: code });
    for (const slot of account.written ?? []) {
      if (slot.value === slot.original) continue;
      slot.original = slot.value;
      slot.changes = record(slot.changes, { blockAccessIndex, postValue: slot.value });
    }
    account.original = { nonce, balance, code };
    account.written = account.transient = undefined;
    account.touched = account.destructed = false;
    this.unsaved.add(account);
  }

  /** The committed state. Accounts that have not changed are the very objects that came in. */
  toAlloc(): Alloc {
    const changes: [Address, Account | undefined][] = [];
    for (const account of this.unsaved) {
      const { address, nonce, balance, code } = account;
      const storage = account.currentStorage();
      const saved = this.alloc.get(address);
      account.stored = storage;
      if (!account.exists) {
        if (saved) changes.push([address, undefined]);
      } else if (
        saved?.nonce !== nonce ||
        saved.balance !== balance ||
        saved.code !== code ||
        saved.storage !== storage
      ) {
        changes.push([address, { nonce, balance, code, storage }]);
      }
    }
    this.unsaved.clear();
    this.alloc = changedAlloc(this.alloc, changes);
    return this.alloc;
  }
}

/** The system calls before or after the transactions share an index, and the last value at an index counts. */
function record<Change extends { blockAccessIndex: number }>(changes: Change[] | undefined, change: Change): Change[] {
  if (!changes) return [change];
  if (changes.at(-1)?.blockAccessIndex === change.blockAccessIndex) changes.pop();
  changes.push(change);
  return changes;
}
