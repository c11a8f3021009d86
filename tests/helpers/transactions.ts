import {
  type BlockchainTestSpec,
  BlockException,
  type EnvironmentSpec,
  type Eoa,
  type HeaderSpec,
  type Pre,
  type Quantity,
  type StateTestSpec,
  type TransactionSpec,
} from "evmfill";
import { AT_FORK, BEFORE_FORK } from "./probe.js";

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

/** Hashes of the right version for a blob transaction that carries no real blobs. */
export function blobHashes(count: number): bigint[] {
  return Array.from({ length: count }, (_, index) => (1n << 248n) + BigInt(index));
}

/** Transactions that carry `count` blobs between them, at most six each. */
export function blobTransactions(sender: Eoa, count: number, fields: TransactionSpec = {}): TransactionSpec[] {
  return Array.from({ length: Math.ceil(count / 6) }, (_, index) => ({
    sender,
    blobVersionedHashes: blobHashes(Math.min(6, count - 6 * index)),
    ...fields,
  }));
}

type Rejection = TransactionSpec["error"];

/** A transition test: the transaction is valid in the last block of the old fork, and rejected in the next. */
export function validUntilFork(tx: TransactionSpec, error: Rejection): BlockchainTestSpec {
  return {
    blocks: [
      { timestamp: BEFORE_FORK, txs: [tx] },
      { timestamp: AT_FORK, txs: [{ ...tx, error }] },
    ],
  };
}

/** A transition test: the transaction is rejected in the last block of the old fork, and valid in the next. */
export function validFromFork(tx: TransactionSpec, error: Rejection): BlockchainTestSpec {
  return {
    blocks: [
      { timestamp: BEFORE_FORK, txs: [{ ...tx, error }] },
      { timestamp: AT_FORK, txs: [tx] },
    ],
  };
}

/** A transition test: a header with the field is invalid before the fork, and one without it from then on. */
export function headerFieldActivates(field: keyof HeaderSpec, value: Quantity): BlockchainTestSpec {
  const exception = BlockException.INCORRECT_BLOCK_FORMAT;
  return {
    blocks: [
      { timestamp: BEFORE_FORK, rlpModifier: { [field]: value }, exception },
      { timestamp: BEFORE_FORK, headerVerify: { [field]: null } },
      { timestamp: AT_FORK, rlpModifier: { [field]: null }, exception },
      { timestamp: AT_FORK, headerVerify: { [field]: value } },
    ],
  };
}
