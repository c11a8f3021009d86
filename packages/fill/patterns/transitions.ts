/** Whole specs for `validAtTransitionTo`, on a fork that starts by time. */
import { Op, type StackArgument } from "../../lang/index.js";
import { BlockException, type Quantity } from "../../types/index.js";
import type { HeaderSpec } from "../spec/header-patch.js";
import type { Pre } from "../spec/pre.js";
import type { BlockchainTestSpec } from "../spec/specs.js";
import { Storage } from "../spec/storage.js";
import type { TransactionSpec } from "../spec/transaction.js";
import type { ExpectedException, Word } from "../spec/values.js";
import type { Widened } from "../spec/widened.js";

/** The last timestamp of the old fork. */
export const BEFORE_FORK = 14_999;
/** The first timestamp of the new fork. */
export const AT_FORK = 15_000;

/** `expression` gives `before` in the last block of the old fork, and `after` from then on. */
export function acrossFork(
  pre: Pre,
  expression: StackArgument,
  values: Widened<{ before: Word; after: Word }>,
): BlockchainTestSpec {
  const { before, after } = values as { before: Word; after: Word };
  const sender = pre.fundEoa();
  const storage = new Storage()
    .set(BEFORE_FORK, before)
    .set(AT_FORK, after)
    .set(AT_FORK + 1, after);
  const to = pre.deployContract({ code: Op.SSTORE(Op.TIMESTAMP, expression), storage: storage.canary() });
  return {
    blocks: [BEFORE_FORK, AT_FORK, AT_FORK + 1].map((timestamp) => ({ timestamp, txs: [{ sender, to }] })),
    post: { [to]: { storage } },
  };
}

function eitherSide(before: Widened<TransactionSpec>, after: Widened<TransactionSpec>): BlockchainTestSpec {
  return {
    blocks: [
      { timestamp: BEFORE_FORK, txs: [before as TransactionSpec] },
      { timestamp: AT_FORK, txs: [after as TransactionSpec] },
    ],
  };
}

/** The transaction is valid in the last block of the old fork, and rejected in the next. */
export function validUntilFork(tx: Widened<TransactionSpec>, error: ExpectedException | undefined): BlockchainTestSpec {
  return eitherSide(tx, { ...tx, error });
}

/** The transaction is rejected in the last block of the old fork, and valid in the next. */
export function validFromFork(tx: Widened<TransactionSpec>, error: ExpectedException | undefined): BlockchainTestSpec {
  return eitherSide({ ...tx, error }, tx);
}

/** A header with the field is invalid before the fork, and one without it from then on. */
export function headerFieldActivates(field: keyof HeaderSpec, value: Widened<Quantity>): BlockchainTestSpec {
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
