/**
 * A client may run a block's transactions in parallel, each on the state that the access list claims for it. When
 * that claim is wrong, it can find another fault before it compares the list.
 */
import { isDeepStrictEqual } from "node:util";
import {
  type BlockAccessList,
  BlockException,
  type ExceptionName,
  TransactionException,
  transactionSender,
} from "../../types/index.js";
import type { BuiltBlock } from "./built-block.js";

const SENDER_FAULTS = {
  nonceChanges: [TransactionException.NONCE_MISMATCH_TOO_LOW, TransactionException.NONCE_MISMATCH_TOO_HIGH],
  balanceChanges: [TransactionException.INSUFFICIENT_ACCOUNT_FUNDS],
  codeChanges: [TransactionException.SENDER_NOT_EOA],
};

const OUTCOME_FAULTS = [
  BlockException.INVALID_GAS_USED,
  BlockException.INVALID_LOG_BLOOM,
  BlockException.INVALID_RECEIPTS_ROOT,
  BlockException.INVALID_REQUESTS,
  BlockException.INVALID_STATE_ROOT,
];

/** The changes that the transaction at a position can see, by `address/field` or `address/slot`. */
function seenBy(list: BlockAccessList = [], position: number): Map<string, unknown> {
  const seen = new Map<string, unknown>();
  const note = (key: string, changes: readonly { blockAccessIndex: number }[]) => {
    const earlier = changes.filter((change) => change.blockAccessIndex <= position);
    if (earlier.length > 0) seen.set(key, earlier);
  };
  for (const account of list) {
    for (const field of Object.keys(SENDER_FAULTS) as (keyof typeof SENDER_FAULTS)[]) {
      note(`${account.address}/${field}`, account[field]);
    }
    for (const { slot, slotChanges } of account.storageChanges) note(`${account.address}/${slot}`, slotChanges);
  }
  return seen;
}

export function parallelExceptions({ txs, blockAccessList, executedAccessList }: BuiltBlock): ExceptionName[] {
  if (blockAccessList === executedAccessList) return [];
  return txs.flatMap(({ signed }, position) => {
    const [claimed, real] = [seenBy(blockAccessList, position), seenBy(executedAccessList, position)];
    if (isDeepStrictEqual(claimed, real)) return [];
    const ofSender = Object.entries(SENDER_FAULTS).flatMap(([field, exceptions]) => {
      const key = `${transactionSender(signed)}/${field}`;
      return isDeepStrictEqual(claimed.get(key), real.get(key)) ? [] : exceptions;
    });
    return [...ofSender, ...OUTCOME_FAULTS];
  });
}
