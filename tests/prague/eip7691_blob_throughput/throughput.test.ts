import {
  AT_FORK,
  BEFORE_FORK,
  blobHashes,
  deployProbe,
  expectWord,
  Op,
  TransactionException,
  validFromFork,
} from "evmfill";
import { blobBaseFee, blobGas, blobSchedule } from "../../cancun/eip4844_blobs/spec.js";
import { blobTransactions, fakeExponential } from "../../helpers/index.js";
import { BLOB_BASE_FEE_UPDATE_FRACTION, eip7691, MAX_BLOBS_PER_BLOCK, TARGET_BLOBS_PER_BLOCK } from "./spec.js";

const { blockchainTest } = eip7691;

blockchainTest("nine_blobs_target_six")
  .description(
    "A block holds nine blobs, which is three above the target, and prices the excess with the new fraction.",
  )
  .validAt("Prague", "Osaka") // Later forks have schedules of their own.
  .define(({ pre }) => {
    const excess = blobGas(800 + MAX_BLOBS_PER_BLOCK - TARGET_BLOBS_PER_BLOCK);
    const sender = pre.fundEoa(2n ** 100n);
    const { address: to, post } = deployProbe(
      pre,
      expectWord(Op.BLOBBASEFEE, fakeExponential(1n, excess, BLOB_BASE_FEE_UPDATE_FRACTION)),
    );
    return {
      genesisEnvironment: { excessBlobGas: blobGas(800 + TARGET_BLOBS_PER_BLOCK) },
      blocks: [
        { txs: blobTransactions(sender, MAX_BLOBS_PER_BLOCK) },
        { txs: [{ sender, to }], headerVerify: { excessBlobGas: excess } },
      ],
      post,
    };
  });

blockchainTest("maximum_activates")
  .description("More blobs than Cancun's six are invalid up to the fork, and valid from it.")
  .validAtTransitionTo("Prague")
  .define(({ pre }) =>
    validFromFork({ sender: pre.fundEoa(), blobVersionedHashes: blobHashes(7) }, [
      TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED,
      TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED,
    ]),
  );

blockchainTest("schedule_activates")
  .description(
    "The first block of a fork uses its own target and fraction on its parent's excess, at every change of schedule.",
  )
  .validAtTransitionTo("Prague", { subsequentTransitions: true })
  .define(({ pre, fork }) => {
    const [older, newer] = [fork.transitionsFrom(), fork.transitionsTo()];
    const before = blobGas(1_000);
    const after = before - blobGas(blobSchedule(newer).target);
    const tx = { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.SSTORE(Op.TIMESTAMP, Op.BLOBBASEFEE) }) };
    return {
      genesisEnvironment: { excessBlobGas: before + blobGas(blobSchedule(older).target) },
      blocks: [
        { timestamp: BEFORE_FORK, txs: [tx] },
        { timestamp: AT_FORK, txs: [tx], headerVerify: { excessBlobGas: after } },
      ],
      post: {
        [tx.to]: { storage: { [BEFORE_FORK]: blobBaseFee(older, before), [AT_FORK]: blobBaseFee(newer, after) } },
      },
    };
  });
