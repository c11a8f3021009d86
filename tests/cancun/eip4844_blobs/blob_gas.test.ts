import { BlockException, headerFieldActivates } from "evmfill";
import { blobTransactions } from "../../helpers/index.js";
import { blobGas, blobSchedule, eip4844, GAS_PER_BLOB } from "./spec.js";

const { blockchainTest } = eip4844.validFrom("Cancun");

blockchainTest("excess_follows_use")
  .description(
    "The excess grows by the parent's blobs above the target, and shrinks by those below it, to no less than 0.",
  )
  .parametrizeByFork("blobs", (fork) => {
    const { target, max } = blobSchedule(fork);
    return [0, target - 1, target, target + 1, max];
  })
  .parametrize("startingBlobs", [0, 2, 40])
  .define(({ pre, fork, blobs, startingBlobs }) => {
    const { target } = blobSchedule(fork);
    return {
      genesisEnvironment: { excessBlobGas: blobGas(startingBlobs + target) },
      blocks: [
        {
          txs: blobTransactions(pre.fundEoa(), blobs),
          headerVerify: { excessBlobGas: blobGas(startingBlobs), blobGasUsed: blobGas(blobs) },
        },
        { headerVerify: { excessBlobGas: blobGas(Math.max(0, startingBlobs + blobs - target)), blobGasUsed: 0 } },
      ],
    };
  });

blockchainTest("wrong_excess")
  .description("A header whose excess blob gas is off is invalid.")
  .parametrize("error", [-GAS_PER_BLOB, -1n, 1n, GAS_PER_BLOB])
  .define(({ fork, error }) => ({
    genesisEnvironment: { excessBlobGas: blobGas(blobSchedule(fork).target + 1) },
    blocks: [
      { rlpModifier: { excessBlobGas: GAS_PER_BLOB + error }, exception: BlockException.INCORRECT_EXCESS_BLOB_GAS },
    ],
  }));

blockchainTest("wrong_blob_gas_used")
  .description("A header's blob gas must be that of its transactions.")
  .parametrize(
    ["blobs", "claimed"],
    [
      [0, 1],
      [1, 0],
      [1, 2],
      [2, 1],
    ],
  )
  .define(({ pre, blobs, claimed }) => ({
    blocks: [
      {
        txs: blobTransactions(pre.fundEoa(), blobs),
        rlpModifier: { blobGasUsed: blobGas(claimed) },
        exception: BlockException.INCORRECT_BLOB_GAS_USED,
      },
    ],
  }));

blockchainTest("header_fields_activate")
  .description("Headers have the blob fields from the fork on, and the excess starts at 0.")
  .validAtTransitionTo("Cancun")
  .blockchainTestOnly()
  .parametrize("field", ["blobGasUsed", "excessBlobGas", "parentBeaconBlockRoot"])
  .define(({ field }) => headerFieldActivates(field, 0));
