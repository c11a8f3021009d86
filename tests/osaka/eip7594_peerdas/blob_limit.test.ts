import { AT_FORK, BEFORE_FORK, blobHashes, TransactionException, validUntilFork } from "evmfill";
import { blobGas, blobSchedule } from "../../cancun/eip4844_blobs/spec.js";
import { blobTransactions, errorIf, submit } from "../../helpers/index.js";
import { eip7594, MAX_BLOBS_PER_TX } from "./spec.js";

const { stateTest, blockchainTest } = eip7594.validFrom("Osaka");

stateTest("blobs_per_transaction")
  .description("A transaction has at most six blobs, though its block has room for more.")
  .parametrize("blobs", [MAX_BLOBS_PER_TX, MAX_BLOBS_PER_TX + 1, 9])
  .define(({ pre, blobs }) =>
    submit(pre, {
      blobVersionedHashes: blobHashes(blobs),
      error: errorIf(blobs > MAX_BLOBS_PER_TX, TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED),
    }),
  );

blockchainTest("activates")
  .description("A transaction with seven blobs is valid up to the fork, and not from it.")
  .validAtTransitionTo("Osaka")
  .checklist([
    "new_transaction_validity_constraint/test/fork_transition/accepted_before_fork",
    "new_transaction_validity_constraint/test/fork_transition/rejected_after_fork",
  ])
  .define(({ pre }) =>
    validUntilFork(
      { sender: pre.fundEoa(), blobVersionedHashes: blobHashes(MAX_BLOBS_PER_TX + 1) },
      TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED,
    ),
  );

blockchainTest("limit_is_per_transaction")
  .description("One sender may fill a block with several transactions of at most six blobs.")
  .define(({ pre, fork }) => {
    const { max } = blobSchedule(fork);
    return { blocks: [{ txs: blobTransactions(pre.fundEoa(), max), headerVerify: { blobGasUsed: blobGas(max) } }] };
  });

blockchainTest("second_transaction")
  .description("Seven blobs are too many for a later transaction of the block too.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const error = TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED;
    const txs = [
      ...blobTransactions(sender, 1),
      { sender, blobVersionedHashes: blobHashes(MAX_BLOBS_PER_TX + 1), error },
    ];
    return { blocks: [{ txs, executeInvalidTransaction: true }], post: { [sender.address]: { nonce: 0 } } };
  });

blockchainTest("limits_across_the_fork")
  .description("Up to the fork a transaction's limit is the block's, and in its first block six blobs are valid.")
  .validAtTransitionTo("Osaka")
  .checklist("new_transaction_validity_constraint/test/fork_transition/accepted_after_fork")
  .define(({ pre, fork }) => {
    const sender = pre.fundEoa();
    const carrying = (blobs: number) => ({ sender, blobVersionedHashes: blobHashes(blobs) });
    const { max } = blobSchedule(fork.transitionsFrom());
    const error = [
      TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED,
      TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED,
    ];
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ ...carrying(max + 1), error }] },
        { timestamp: BEFORE_FORK, txs: [carrying(max)] },
        { timestamp: AT_FORK, txs: [carrying(MAX_BLOBS_PER_TX)] },
      ],
      post: { [sender.address]: { nonce: 2 } },
    };
  });
