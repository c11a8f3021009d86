import {
  blobHashes,
  type EnvironmentSpec,
  type Eoa,
  type Pre,
  type StateTestSpec,
  type TransactionSpec,
} from "evmfill";

/** A state test of one transaction's validity: its sender's nonce moves unless `tx.error` is set. */
export function submit(pre: Pre, tx: TransactionSpec, env?: EnvironmentSpec): StateTestSpec {
  const sender = tx.sender ?? pre.fundEoa();
  const nonce = (pre.get(sender)?.nonce ?? 0n) + (tx.error ? 0n : 1n);
  return {
    ...(env && { env }),
    tx: { ...tx, sender },
    post: { [sender.address]: pre.get(sender) ? { nonce } : tx.error ? null : { nonce } },
  };
}

/** The exception when the condition holds, and otherwise none. */
export function errorIf<Exception>(condition: boolean, exception: Exception): Exception | undefined {
  return condition ? exception : undefined;
}

/** Transactions that carry `count` blobs between them, at most six each. */
export function blobTransactions(sender: Eoa, count: number, fields: TransactionSpec = {}): TransactionSpec[] {
  return Array.from({ length: Math.ceil(count / 6) }, (_, index) => ({
    sender,
    blobVersionedHashes: blobHashes(Math.min(6, count - 6 * index)),
    ...fields,
  }));
}
