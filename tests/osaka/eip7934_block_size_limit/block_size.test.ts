import {
  AT_FORK,
  BEFORE_FORK,
  type BlockchainContext,
  BlockException,
  type BlockSpec,
  Op,
  type TransactionSpec,
} from "evmfill";
import { range, repeatByte } from "../../helpers/index.js";
import { MAX_TX_GAS } from "../eip7825_transaction_gas_cap/spec.js";
import { eip7934, MAX_RLP_BLOCK_SIZE } from "./spec.js";

// Each of these blocks adds 32 MB to a fixture, so they are few, and written in one format.
const { blockchainTest } = eip7934.slow().blockchainTestOnly();

/** Enough that each transaction can pay for its share of the data, at EIP-7976's 64 gas a byte. */
const FILLERS = 36;
const genesisEnvironment = { gasLimit: 2 * FILLERS * MAX_TX_GAS };
/** The extra data of a block of exactly the limit is near this size, which leaves room on both sides. */
const EXTRA_DATA_SIZE = 16;

/**
 * Gives blocks of the limit plus `excess` bytes, which differ only in their extra data. Each holds every type of
 * transaction, receipts of several sizes, and withdrawals.
 */
function blocksNearTheLimit({ pre, fork, blockSizes }: BlockchainContext, timestamp: number) {
  const [sender, signer, recipient] = [pre.fundEoa(), pre.fundEoa(), pre.fundEoa()];
  // Logs are no part of the block, so these must not count.
  const logger = pre.deployContract({ code: Op.LOG1(0, Op.MUL(Op.CALLVALUE, 1_000), 1) });
  const typed = fork.txTypes().map(
    (type): TransactionSpec => ({
      type,
      sender,
      to: logger,
      value: type,
      gasLimit: 1_000_000,
      ...(type === 4 && { authorizationList: [{ signer, address: logger }] }),
    }),
  );
  const withdrawals = [1, 2].map((amount) => ({ address: recipient, amount }));
  const blockOf = (dataSize: number, extraDataSize: number): BlockSpec => {
    const fillers = range(0, FILLERS - 1).map((index) => ({
      sender,
      to: recipient,
      gasLimit: MAX_TX_GAS,
      data: repeatByte(0, Math.floor((dataSize + index) / FILLERS)),
    }));
    return { timestamp, txs: [...typed, ...fillers], withdrawals, extraData: repeatByte(0, extraDataSize) };
  };
  const roomIn = (dataSize: number) => {
    const [size = 0] = blockSizes({ genesisEnvironment, blocks: [blockOf(dataSize, 0)] });
    return MAX_RLP_BLOCK_SIZE - size;
  };
  // Other data means other signatures, whose sizes vary, so the last bytes go into the header.
  const guess = MAX_RLP_BLOCK_SIZE - 2 ** 14;
  const dataSize = guess + roomIn(guess) - EXTRA_DATA_SIZE;
  const room = roomIn(dataSize);
  return {
    ofLimitPlus: (excess: number) => blockOf(dataSize, room + excess),
    post: { [sender.address]: { nonce: typed.length + FILLERS } },
  };
}

const TOO_LARGE = { exception: BlockException.RLP_BLOCK_LIMIT_EXCEEDED };

blockchainTest("limit")
  .description("A block of 8 MiB and one byte is invalid, and the same block without that byte is valid.")
  .validFrom("Amsterdam") // Its block access list is no part of the size. The transition below tests Osaka.
  .define((context) => {
    const { ofLimitPlus, post } = blocksNearTheLimit(context, 12);
    return { genesisEnvironment, blocks: [{ ...ofLimitPlus(1), ...TOO_LARGE }, ofLimitPlus(0)], post };
  });

blockchainTest("below_the_limit")
  .description("A block of one byte less than 8 MiB is valid.")
  .validAt("Osaka")
  .checklist("block_level_constraint/test/boundary/under")
  .verifySync()
  .define((context) => {
    const { ofLimitPlus, post } = blocksNearTheLimit(context, 12);
    return { genesisEnvironment, blocks: [ofLimitPlus(-1)], post };
  });

blockchainTest("limit_from_the_fork")
  .description("The fork's first block is invalid with 8 MiB and one byte, and valid without that byte.")
  .validAtTransitionTo("Osaka")
  .checklist([
    "block_level_constraint/test/boundary/exact",
    "block_level_constraint/test/boundary/over",
    "block_level_constraint/test/content",
    "block_level_constraint/test/fork_transition/accepted_after_fork",
    "block_level_constraint/test/fork_transition/rejected_after_fork",
  ])
  .define((context) => {
    const { ofLimitPlus, post } = blocksNearTheLimit(context, AT_FORK);
    return { genesisEnvironment, blocks: [{ ...ofLimitPlus(1), ...TOO_LARGE }, ofLimitPlus(0)], post };
  });

blockchainTest("no_limit_before_the_fork")
  .description("A block above the limit is valid up to the fork.")
  .validAtTransitionTo("Osaka")
  .checklist("block_level_constraint/test/fork_transition/accepted_before_fork")
  .define((context) => {
    const { ofLimitPlus, post } = blocksNearTheLimit(context, BEFORE_FORK);
    return { genesisEnvironment, blocks: [ofLimitPlus(1), { timestamp: AT_FORK }], post };
  });
