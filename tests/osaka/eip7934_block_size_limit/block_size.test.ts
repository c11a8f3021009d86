import { BlockException, type BlockSpec, type Eoa } from "evmfill";
import { AT_FORK, BEFORE_FORK, range, repeatByte } from "../../helpers/index.js";
import { eip7934, MAX_RLP_BLOCK_SIZE } from "./spec.js";

// Each of these blocks adds 32 MB to a fixture, so they are written for one fork and in one format.
const { blockchainTest } = eip7934.slow().blockchainTestOnly();

/** All that such a block holds besides its calldata and extra data. If it is off by one, a block of `limit` fails. */
const FRAME_SIZE = 1_240;
const TRANSACTIONS = 6;

/** Blocks of the limit plus `excess` bytes, which differ only in their extra data. */
function blockOfLimitPlus(sender: Eoa, excess: number): BlockSpec {
  const extraData = repeatByte(0, 8 + excess);
  const calldataSize = MAX_RLP_BLOCK_SIZE - FRAME_SIZE - 8;
  const txs = range(0, TRANSACTIONS - 1).map((index) => ({
    sender,
    gasLimit: 2 ** 24,
    data: repeatByte(0, Math.floor((calldataSize + index) / TRANSACTIONS)),
  }));
  return { extraData, txs };
}

blockchainTest("limit")
  .description("A block of 8 MiB and one byte is invalid, and the same block without that byte is valid.")
  .validAt("Osaka")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    return {
      blocks: [
        { ...blockOfLimitPlus(sender, 1), exception: BlockException.RLP_BLOCK_LIMIT_EXCEEDED },
        blockOfLimitPlus(sender, 0),
      ],
      post: { [sender.address]: { nonce: TRANSACTIONS } },
    };
  });

blockchainTest("no_limit_before_the_fork")
  .description("A block above the limit is valid up to the fork.")
  .validAtTransitionTo("Osaka")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    return {
      blocks: [{ ...blockOfLimitPlus(sender, 24), timestamp: BEFORE_FORK }, { timestamp: AT_FORK }],
      post: { [sender.address]: { nonce: TRANSACTIONS } },
    };
  });
