/** Block access lists: https://eips.ethereum.org/EIPS/eip-7928 */
import type { Address, Hash } from "./bytes.js";
import { BlockException, Rejection } from "./exceptions.js";
import { keccakHash } from "./hashing.js";
import { encodeRlp, type RlpItem } from "./rlp.js";
import { type FieldFaults, readBytes, readFixedHex, readInteger, readList, readRlp } from "./rlp-fields.js";

interface Change {
  /** 0 is before the transactions, 1 to n are the transactions, and n + 1 is after them. */
  readonly blockAccessIndex: number;
}

export interface SlotChanges {
  readonly slot: bigint;
  readonly slotChanges: readonly (Change & { readonly postValue: bigint })[];
}

export interface AccountChanges {
  readonly address: Address;
  readonly nonceChanges: readonly (Change & { readonly postNonce: bigint })[];
  readonly balanceChanges: readonly (Change & { readonly postBalance: bigint })[];
  readonly codeChanges: readonly (Change & { readonly newCode: Uint8Array })[];
  readonly storageChanges: readonly SlotChanges[];
  readonly storageReads: readonly bigint[];
}

export type BlockAccessList = readonly AccountChanges[];

/** Encodes the list in the order given, valid or not. */
export function encodeBlockAccessList(list: BlockAccessList): Uint8Array {
  return encodeRlp(
    list.map((account) => [
      account.address,
      account.storageChanges.map(({ slot, slotChanges }) => [
        slot,
        slotChanges.map((change) => [change.blockAccessIndex, change.postValue]),
      ]),
      account.storageReads,
      account.balanceChanges.map((change) => [change.blockAccessIndex, change.postBalance]),
      account.nonceChanges.map((change) => [change.blockAccessIndex, change.postNonce]),
      account.codeChanges.map((change) => [change.blockAccessIndex, change.newCode]),
    ]),
  );
}

/** The header's `blockAccessListHash`. */
export function hashBlockAccessList(list: BlockAccessList): Hash {
  return keccakHash(encodeBlockAccessList(list));
}

const MALFORMED: FieldFaults = { invalid: BlockException.INVALID_BLOCK_ACCESS_LIST };

function readWord(item: RlpItem | undefined, name: string): bigint {
  return readInteger(item, name, MALFORMED, 32);
}

function readChanges<T>(
  item: RlpItem | undefined,
  name: string,
  readValue: (item: RlpItem | undefined) => T,
): (Change & T)[] {
  return readList(item, name, MALFORMED).map((change) => {
    const [index, value] = readList(change, name, MALFORMED, 2);
    return { blockAccessIndex: Number(readInteger(index, "block access index", MALFORMED, 4)), ...readValue(value) };
  });
}

function readSlotChanges(item: RlpItem): SlotChanges {
  const [slot, changes] = readList(item, "storage change", MALFORMED, 2);
  return {
    slot: readWord(slot, "slot"),
    slotChanges: readChanges(changes, "slot changes", (value) => ({ postValue: readWord(value, "slot value") })),
  };
}

/** Checks the encoding but not the order. Throws when the bytes are malformed. */
export function decodeBlockAccessList(bytes: Uint8Array): BlockAccessList {
  const accounts = readList(readRlp(bytes, "block access list", MALFORMED.invalid), "block access list", MALFORMED);
  return accounts.map((account) => {
    const [address, writes, reads, balances, nonces, codes] = readList(account, "account changes", MALFORMED, 6);
    return {
      address: readFixedHex(address, "address", MALFORMED, 20),
      nonceChanges: readChanges(nonces, "nonce changes", (value) => ({
        postNonce: readInteger(value, "nonce", MALFORMED, 8),
      })),
      balanceChanges: readChanges(balances, "balance changes", (value) => ({
        postBalance: readWord(value, "balance"),
      })),
      codeChanges: readChanges(codes, "code changes", (value) => ({ newCode: readBytes(value, "code", MALFORMED) })),
      storageChanges: readList(writes, "storage changes", MALFORMED).map(readSlotChanges),
      storageReads: readList(reads, "storage reads", MALFORMED).map((slot) => readWord(slot, "slot")),
    };
  });
}

function checkAscending<T extends bigint | number | string>(keys: readonly T[], what: string): void {
  keys.forEach((key, index) => {
    const previous = keys[index - 1];
    if (previous !== undefined && previous >= key) {
      throw new Rejection(MALFORMED.invalid, `${what} are not strictly ascending: ${key} follows ${previous}`);
    }
  });
}

/** Throws unless addresses, slots and indices ascend strictly, and each slot is either written or read. */
export function checkBlockAccessListOrder(list: BlockAccessList): void {
  checkAscending(
    list.map((account) => account.address),
    "addresses",
  );
  for (const { address, nonceChanges, balanceChanges, codeChanges, storageChanges, storageReads } of list) {
    const checkIndices = (changes: readonly Change[], what: string) =>
      checkAscending(
        changes.map((change) => change.blockAccessIndex),
        `the indices of the ${what} of ${address}`,
      );
    checkIndices(nonceChanges, "nonce changes");
    checkIndices(balanceChanges, "balance changes");
    checkIndices(codeChanges, "code changes");
    checkAscending(
      storageChanges.map(({ slot }) => slot),
      `the written slots of ${address}`,
    );
    checkAscending(storageReads, `the read slots of ${address}`);
    const reads = new Set(storageReads);
    for (const { slot, slotChanges } of storageChanges) {
      checkIndices(slotChanges, `changes to slot ${slot}`);
      if (slotChanges.length === 0) throw new Rejection(MALFORMED.invalid, `slot ${slot} of ${address} has no changes`);
      if (reads.has(slot))
        throw new Rejection(MALFORMED.invalid, `slot ${slot} of ${address} is both read and written`);
    }
  }
}
