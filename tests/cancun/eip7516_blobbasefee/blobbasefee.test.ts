import { acrossFork, expectWord, Op, probe } from "evmfill";
import { NO_RESULT, resultOf, returning } from "../../helpers/index.js";
import { blobBaseFee, blobGas } from "../eip4844_blobs/spec.js";
import { eip7516 } from "./spec.js";

const { stateTest, blockchainTest } = eip7516.validFrom("Cancun");

stateTest("follows_the_excess")
  .description("BLOBBASEFEE is the exponential of the block's excess, in a transaction without blobs too.")
  .parametrize("excessBlobs", [0, 17, 18, 26, 27, 400, 4_000])
  .define(({ pre, fork, excessBlobs }) => {
    const excessBlobGas = blobGas(excessBlobs);
    return probe(pre, expectWord(Op.BLOBBASEFEE, blobBaseFee(fork, excessBlobGas)), { env: { excessBlobGas } });
  });

blockchainTest("activates")
  .description("BLOBBASEFEE halts up to the fork, and starts at 1.")
  .validAtTransitionTo("Cancun")
  .define(({ pre }) =>
    acrossFork(pre, resultOf(pre.deployContract({ code: returning(Op.BLOBBASEFEE) })), { before: NO_RESULT, after: 1 }),
  );
