import { AT_FORK, BEFORE_FORK, BlockException, type Code, type Eoa, Op, type Pre, type TransactionSpec } from "evmfill";
import { errorIf, range, toBytes } from "../../helpers/index.js";
import { namesOf } from "../frames.js";
import { eip7928, ITEM_COST, SYSTEM_ITEMS } from "./spec.js";

const { blockchainTest } = eip7928.validFrom("Amsterdam");

const TOO_LARGE = BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED;
/** Items that cost no gas. */
const withdrawalsTo = (count: number) =>
  range(1, count).map((at) => ({ address: toBytes(0x1000 + at, 20), amount: 0 }));

blockchainTest("boundary")
  .description("A list may have one item for each whole 2,000 of the block's gas limit.")
  .checklist(["block_level_constraint/test/boundary", "block_level_constraint/test/content/withdrawals"])
  .parametrize("spareGas", [ITEM_COST, 0, -1, -ITEM_COST], { ids: ["one_under", "exact", "one_gas_short", "one_over"] })
  .parametrize("withdrawalCount", [0, 5])
  .define(({ spareGas, withdrawalCount }) => ({
    genesisEnvironment: { gasLimit: (SYSTEM_ITEMS + withdrawalCount) * ITEM_COST + spareGas },
    blocks: [{ withdrawals: withdrawalsTo(withdrawalCount), exception: errorIf(spareGas < 0, TOO_LARGE) }],
  }));

blockchainTest("limit_is_the_blocks_own")
  .description("The limit follows from the block's gas limit, and not from its parent's.")
  .parametrize("change", [1, -1], { ids: ["raised", "lowered"] })
  .define(({ change }) => {
    const gasLimit = SYSTEM_ITEMS * ITEM_COST - Number(change < 0);
    return {
      genesisEnvironment: { gasLimit: gasLimit - change },
      blocks: [{ gasLimit, exception: errorIf(change < 0, TOO_LARGE) }],
    };
  });

const PADDING = 60;
const calling = (pre: Pre, code: Code) => ({ to: pre.deployContract({ code, storage: { 1: 1 } }) });

/** A block that has just enough gas limit for these items, or one less. The coinbase and the sender come on top. */
function filled(sender: Eoa, txs: readonly TransactionSpec[], items: number, shortfall: number) {
  return {
    genesisEnvironment: { gasLimit: (SYSTEM_ITEMS + PADDING + 2 + items) * ITEM_COST - shortfall },
    blocks: [
      {
        txs: txs.map((tx) => ({ sender, ...tx })),
        withdrawals: withdrawalsTo(PADDING),
        exception: errorIf(shortfall > 0, TOO_LARGE),
      },
    ],
    post: { [sender.address]: { nonce: shortfall ? 0 : txs.length } },
  };
}

const CONTENTS = {
  account_reads: (pre) => [[calling(pre, [Op.BALANCE(0xaaaa), Op.BALANCE(0xbbbb), Op.BALANCE(0xaaaa)])], 3],
  slot_reads: (pre) => [[calling(pre, [Op.SLOAD(1), Op.SLOAD(2), Op.SLOAD(1)])], 3],
  reverted_write: (pre) => [
    [{ ...calling(pre, [Op.SSTORE(1, 2), Op.REVERT(0, 0)]), expectedReceipt: { status: false } }],
    2,
  ],
  slot_written_twice: (pre) => {
    const tx = calling(pre, Op.SSTORE(1, Op.ADD(Op.SLOAD(1), 1)));
    return [[tx, tx], 2];
  },
  slot_read_then_written: (pre) => {
    const tx = calling(pre, Op.SSTORE(1, Op.ADD(Op.CALLDATASIZE, 1)));
    return [[tx, { ...tx, data: "0x00" }], 2];
  },
  one_slot_in_two_accounts: (pre) => [[calling(pre, Op.SLOAD(1)), calling(pre, [Op.SLOAD(1), Op.STOP])], 4],
  unused_access_list: () => [[{ accessList: [{ address: 0xaaaa, storageKeys: [1, 2] }] }], 1],
  recipient_of_a_withdrawal: () => [[{ to: 0x1001 }], 0],
  logs: (pre) => [[calling(pre, [Op.LOG1(0, 256, 0xaaaa), Op.LOG0(0, 0)])], 1],
  transfer_log: (pre) => [[{ to: pre.fundEoa(1), value: 1 }], 1],
} satisfies Record<string, (pre: Pre) => [txs: TransactionSpec[], items: number]>;

blockchainTest("what_counts")
  .description("Each address and each slot of an account counts once, however it is used, and nothing else counts.")
  .checklist(["block_level_constraint/test/content/logs", "block_level_constraint/test/content/receipts"])
  .parametrize("content", namesOf(CONTENTS))
  .parametrize("shortfall", [0, 1])
  .define(({ pre, content, shortfall }) => {
    const [txs, items] = CONTENTS[content](pre);
    return filled(pre.fundEoa(), txs, items, shortfall);
  });

blockchainTest("each_transaction_type")
  .description("A transaction of any type counts its sender, its recipient, the coinbase and its authority.")
  .checklist("block_level_constraint/test/content/transaction_types")
  .withAllTxTypes()
  .parametrize("shortfall", [0, 1])
  .define(({ pre, txType, shortfall }) => {
    const authorizing = txType === 4 && { authorizationList: [{ signer: pre.fundEoa(1), address: 0xaaaa }] };
    return filled(pre.fundEoa(), [{ type: txType, ...authorizing }], authorizing ? 2 : 1, shortfall);
  });

eip7928
  .blockchainTest("limit_activates")
  .description("A block that would list too much is valid until the fork, and from then on only a smaller one is.")
  .checklist("block_level_constraint/test/fork_transition")
  .validAtTransitionTo("Amsterdam")
  .define(() => ({
    genesisEnvironment: { gasLimit: (SYSTEM_ITEMS + 1) * ITEM_COST },
    blocks: [
      { timestamp: BEFORE_FORK, withdrawals: withdrawalsTo(20) },
      { timestamp: AT_FORK, withdrawals: withdrawalsTo(2), exception: TOO_LARGE },
      { timestamp: AT_FORK, withdrawals: withdrawalsTo(1) },
    ],
  }));
