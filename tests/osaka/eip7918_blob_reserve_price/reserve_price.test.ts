import { AT_FORK, BEFORE_FORK, BlockException, deployProbe, expectWord, Op, TransactionException } from "evmfill";
import { blobBaseFee, blobGas, blobSchedule } from "../../cancun/eip4844_blobs/spec.js";
import { blobTransactions, errorIf, GWEI } from "../../helpers/index.js";
import { eip7918, highestOrdinaryBaseFee, reserveGrowth } from "./spec.js";

const { blockchainTest } = eip7918.validFrom("Osaka");

blockchainTest("threshold")
  .description("The excess stops falling as soon as 2^13 gas cost more than a blob.")
  .parametrize("excessBlobs", [40, 1_000])
  .parametrize("above", [0n, 1n])
  .define(({ fork, excessBlobs, above }) => {
    const excessBlobGas = blobGas(excessBlobs);
    const fall = above > 0n ? 0n : blobGas(blobSchedule(fork).target);
    return {
      genesisEnvironment: { excessBlobGas, baseFeePerGas: highestOrdinaryBaseFee(fork, excessBlobGas) + above },
      blocks: [{ headerVerify: { excessBlobGas: excessBlobGas - fall } }],
    };
  });

blockchainTest("growth_below_the_reserve")
  .description(
    "Below the reserve price every blob adds to the excess, by the share of the maximum that is above the target.",
  )
  .parametrizeByFork("blobs", (fork) => [1, blobSchedule(fork).target, blobSchedule(fork).max])
  .define(({ pre, fork, blobs }) => {
    const excessBlobGas = blobGas(40);
    return {
      genesisEnvironment: { excessBlobGas, baseFeePerGas: GWEI },
      blocks: [
        { txs: blobTransactions(pre.fundEoa(), blobs), headerVerify: { excessBlobGas } },
        { headerVerify: { excessBlobGas: excessBlobGas + reserveGrowth(fork, blobs) } },
      ],
    };
  });

blockchainTest("below_the_target")
  .description("An excess below the target still falls to 0.")
  .parametrize("shortfall", [0n, 1n])
  .define(({ fork, shortfall }) => {
    const excessBlobGas = blobGas(blobSchedule(fork).target) - shortfall;
    return {
      genesisEnvironment: { excessBlobGas, baseFeePerGas: GWEI },
      blocks: [{ headerVerify: { excessBlobGas: shortfall > 0n ? 0 : excessBlobGas } }],
    };
  });

blockchainTest("old_rule_is_invalid")
  .description("A header that subtracts the target below the reserve price is invalid.")
  .define(({ fork }) => ({
    genesisEnvironment: { excessBlobGas: blobGas(40), baseFeePerGas: GWEI },
    blocks: [
      {
        rlpModifier: { excessBlobGas: blobGas(40 - blobSchedule(fork).target) },
        exception: BlockException.INCORRECT_EXCESS_BLOB_GAS,
      },
    ],
  }));

blockchainTest("activates")
  .description("The excess falls up to the fork, and holds from its first block.")
  .validAtTransitionTo("Osaka")
  .checklist("gas_cost_changes/test/fork_transition")
  .define(({ fork }) => {
    const headerVerify = { excessBlobGas: blobGas(40 - blobSchedule(fork.transitionsFrom()).target) };
    return {
      genesisEnvironment: { excessBlobGas: blobGas(40), baseFeePerGas: GWEI },
      blocks: [
        { timestamp: BEFORE_FORK, headerVerify },
        { timestamp: AT_FORK, headerVerify },
      ],
    };
  });

blockchainTest("parents_base_fee_decides")
  .description("It is the parent's base fee that is compared, though the block's own has fallen below the threshold.")
  .define(({ fork }) => {
    const excessBlobGas = blobGas(1_000);
    const threshold = highestOrdinaryBaseFee(fork, excessBlobGas);
    return {
      genesisEnvironment: { excessBlobGas, baseFeePerGas: threshold + 1n },
      blocks: [
        { headerVerify: { excessBlobGas } },
        { headerVerify: { excessBlobGas: excessBlobGas - blobGas(blobSchedule(fork).target) } },
      ],
    };
  });

blockchainTest("price_paid")
  .description("The reserve price sets no fee itself: a blob costs what the excess that it held up gives.")
  .parametrize("shortfall", [0n, 1n])
  .checklist("gas_cost_changes/test/gas_updates_measurement")
  .define(({ pre, fork, shortfall }) => {
    const excessBlobGas = blobGas(400);
    const price = blobBaseFee(fork, excessBlobGas);
    const { address: to, post } = deployProbe(pre, expectWord(Op.BLOBBASEFEE, price));
    const error = errorIf(shortfall > 0n, TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS);
    return {
      genesisEnvironment: { excessBlobGas, baseFeePerGas: GWEI },
      blocks: [{ txs: [{ sender: pre.fundEoa(), to, maxFeePerBlobGas: price - shortfall, error }] }],
      post: error ? {} : post,
    };
  });
