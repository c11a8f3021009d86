import { AT_FORK, BEFORE_FORK, BlockException, Op, type Pre } from "evmfill";
import { ETHER, range } from "../../helpers/index.js";
import { CALL_COST, upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { ofType } from "../eip8037_state_gas/cases.js";
import { alone, blockOf, lastInBlock, priced, running } from "../eip8037_state_gas/metered.js";
import { blockGas, NEW_SLOT_GAS, paidGas } from "../eip8037_state_gas/spec.js";
import { BALLAST_WORK, clearSlot, inOrder, newSlots, spend, work, writes } from "../eip8037_state_gas/work.js";
import { STORAGE_CLEAR_REFUND } from "../eip8038_state_access_gas/spec.js";
import { eip7778 } from "./spec.js";

const tests = eip7778.validFrom("Amsterdam");
const LIMIT = 1_000_000;
const CLEARING = inOrder(BALLAST_WORK, clearSlot());
const clearing = (pre: Pre, gasLimit = 200_000) => running(pre, CLEARING, { tx: { gasLimit } });

const REFUNDS = [
  { name: "clear", body: CLEARING },
  { name: "restore", body: inOrder(BALLAST_WORK, writes(1, [2, 1])) },
  { name: "unset", body: inOrder(BALLAST_WORK, writes(0, [1, 0])) },
  { name: "capped", body: inOrder(...range(1, 5).map((key) => clearSlot(key))) },
];
const everyRefund = tests.parametrize("refund", REFUNDS);

everyRefund
  .blockchainTest("header_net_of_refund_is_invalid")
  .description("The header's gas used includes each kind of refund, and one that leaves it out is invalid.")
  .validBefore("EIP3298")
  .define(({ pre, refund }) => {
    const run = running(pre, refund.body);
    const wrong = {
      txs: [run.tx],
      rlpModifier: { gasUsed: paidGas(run.usage) },
      exception: BlockException.INVALID_GAS_USED,
    };
    return { blocks: [wrong, blockOf(run)], post: run.post };
  });

everyRefund
  .blockchainTest("refund_frees_no_room")
  .description("Refunded gas makes no room for another transaction.")
  .validBefore("EIP3298")
  .checklist("block_level_constraint/test/boundary")
  .parametrize("excess", [-1, 0, 1])
  .define(({ pre, refund, excess }) => {
    const first = running(pre, refund.body, { tx: { gasLimit: LIMIT } });
    return lastInBlock(LIMIT, [first], priced(pre, { gasLimit: LIMIT - first.usage.execution + excess }), excess <= 0);
  });

tests
  .blockchainTest("every_type")
  .description("The refund of a transaction of any type stays out of the block's allowance.")
  .validBefore("EIP3298")
  .checklist("block_level_constraint/test/content/transaction_types")
  .withAllTxTypes({ selector: (type) => type > 0 })
  .parametrize("excess", [0, 1])
  .define(({ pre, txType: type, excess }) => {
    const first = running(pre, CLEARING, { tx: { ...ofType(pre, type), gasLimit: LIMIT } });
    return lastInBlock(LIMIT, [first], priced(pre, { gasLimit: LIMIT - first.usage.execution + excess }), excess === 0);
  });

tests
  .blockchainTest("receipts_keep_refunds")
  .description("Receipts add up the gas after refunds, while the header adds up the gas before them.")
  .validBefore("EIP8116")
  .validBefore("EIP3298")
  .define(({ pre }) => {
    const parts = range(1, 3).map(() => clearing(pre));
    const each = CALL_COST + CLEARING.execution;
    const txs = parts.map(({ tx }, index) => ({
      ...tx,
      expectedReceipt: { cumulativeGasUsed: (index + 1) * (each - STORAGE_CLEAR_REFUND) },
    }));
    return { blocks: [{ txs, headerVerify: { gasUsed: 3 * each } }] };
  });

tests
  .stateTest("fees_keep_refund")
  .description("The sender pays, and the coinbase is tipped, for the gas after the refund.")
  .validBefore("EIP3298")
  .define(({ pre }) => {
    const [sender, feeRecipient] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    const run = running(pre, CLEARING, { tx: { sender, gasPrice: 10 } });
    const gas = BigInt(CALL_COST + CLEARING.execution - STORAGE_CLEAR_REFUND);
    const post = { [sender.address]: { balance: ETHER - 10n * gas }, [feeRecipient]: { balance: 3n * gas } };
    return { ...alone({ ...run, post }), env: { feeRecipient, baseFeePerGas: 7 } };
  });

tests
  .stateTest("floor_against_gas_before_refund")
  .description(
    "The block counts the floor or the gas before the refund, whichever is more, while the sender pays the floor.",
  )
  .validBefore("EIP3298")
  .checklist("gas_refunds_changes/test/cross_functional/calldata_cost")
  .parametrize("aboveFloor", [-1, 0, 1])
  .define(({ pre, aboveFloor }) => {
    const tx = { data: new Uint8Array(300) };
    const { intrinsic, floor } = upfrontGas(tx);
    return alone(
      running(pre, inOrder(clearSlot(), spend(floor + aboveFloor - intrinsic - clearSlot().execution)), { tx }),
    );
  });

tests
  .blockchainTest("floor_takes_room")
  .description("A transaction that pays the floor takes that much of the block.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const first = priced(pre, { data: new Uint8Array(1_000), gasLimit: LIMIT });
    return lastInBlock(LIMIT, [first], priced(pre, { gasLimit: LIMIT - first.usage.floor + excess }), excess === 0);
  });

tests
  .stateTest("refund_does_not_change_larger_kind")
  .description("Execution gas is compared with state gas before its refund, and the refund never lowers the state gas.")
  .validBefore("EIP3298")
  .parametrize("executionAboveState", [-1, 1])
  .define(({ pre, executionAboveState }) => {
    const body = inOrder(newSlots(1), clearSlot());
    return alone(running(pre, inOrder(body, spend(NEW_SLOT_GAS + executionAboveState - CALL_COST - body.execution))));
  });

tests
  .blockchainTest("full_block")
  .description("A block may be exactly full before refunds, with logs and withdrawals beside them, and no fuller.")
  .validBefore("EIP3298")
  .checklist([
    "block_level_constraint/test/content/logs",
    "block_level_constraint/test/content/receipts",
    "block_level_constraint/test/content/withdrawals",
  ])
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const log = work(Op.LOG0(0, 0), { execution: 2 * 3 + 375 });
    const earlier = range(1, 7).map((count) =>
      running(pre, inOrder(CLEARING, ...range(1, count).map(() => log)), { tx: { gasLimit: 140_000 } }),
    );
    const rest = LIMIT - blockGas(earlier.map(({ usage }) => usage)) + excess;
    const last = running(pre, inOrder(clearSlot(), spend(rest - CALL_COST - clearSlot().execution)), {
      tx: { gasLimit: rest },
    });
    const spec = lastInBlock(LIMIT, earlier, last, excess === 0);
    return {
      ...spec,
      blocks: spec.blocks.map((block) => ({ ...block, withdrawals: [{ address: pre.fundEoa(1), amount: 1 }] })),
    };
  });

tests
  .blockchainTest("base_fee_ignores_refund")
  .description("A block at its target before refunds leaves the base fee as it is.")
  .validBefore("EIP3298")
  .define(({ pre }) => {
    const run = running(pre, CLEARING, { tx: { gasLimit: 200_000, gasPrice: 800_000 } });
    return {
      genesisEnvironment: { gasLimit: 2 * run.usage.execution, baseFeePerGas: 800_000 },
      blocks: [blockOf(run), { headerVerify: { baseFeePerGas: 700_000 } }],
    };
  });

eip7778
  .blockchainTest("activates")
  .description("A refund makes room for another transaction up to the fork, and none from it.")
  .checklist("block_level_constraint/test/fork_transition")
  .validAtTransitionTo("Amsterdam")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const oldGas = 21_000 + BALLAST_WORK.execution + 5_006 - 4_800;
    const before = [
      { ...clearing(pre).tx, expectedReceipt: { gasUsed: oldGas } },
      { sender: pre.fundEoa(), gasLimit: LIMIT - oldGas },
    ];
    const first = clearing(pre);
    const spec = lastInBlock(
      LIMIT,
      [first],
      priced(pre, { gasLimit: LIMIT - first.usage.execution + excess }),
      excess === 0,
    );
    return {
      ...spec,
      blocks: [
        { timestamp: BEFORE_FORK, txs: before, headerVerify: { gasUsed: oldGas + 21_000 } },
        ...spec.blocks.map((block) => ({ ...block, timestamp: AT_FORK })),
      ],
    };
  });
