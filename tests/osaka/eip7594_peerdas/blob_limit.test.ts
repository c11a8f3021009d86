import { TransactionException } from "evmfill";
import { blobHashes, errorIf, submit, validUntilFork } from "../../helpers/index.js";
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
  .define(({ pre }) =>
    validUntilFork(
      { sender: pre.fundEoa(), blobVersionedHashes: blobHashes(MAX_BLOBS_PER_TX + 1) },
      TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED,
    ),
  );
