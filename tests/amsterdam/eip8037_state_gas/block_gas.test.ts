import { BlockException, Op, type Pre } from "evmfill";
import { GWEI, range } from "../../helpers/index.js";
import { ACCOUNT_WRITE } from "../eip8038_state_access_gas/spec.js";
import { ofType, STATE_CHANGES, tests } from "./cases.js";
import { blockOf, lastInBlock, type Priced, priced, running } from "./metered.js";
import { blockGas, DELEGATION_GAS, NEW_ACCOUNT_GAS, NEW_SLOT_GAS, paidGas, TX_MAX_GAS_LIMIT } from "./spec.js";
import { inCall, inOrder, NOTHING, newSlot, newSlots, work, writes } from "./work.js";

const LIMIT = 2_000_000;
const WHOLE_BLOCK = { tx: { gasLimit: LIMIT } };
const boundary = tests.parametrize("excess", [0, 1]);

/** Uses exactly this much execution gas, and no state gas. */
const burning = (pre: Pre, gasLimit: number) => running(pre, NOTHING, { ending: "halt", tx: { gasLimit } });

/** A block in which a transaction asks for all that `earlier` have left of the fuller kind of gas, and `excess` more. */
function askForTheRest(pre: Pre, earlier: readonly Priced[], excess: number) {
  const gasLimit = LIMIT - blockGas(earlier.map(({ usage }) => usage)) + excess;
  return lastInBlock(LIMIT, earlier, priced(pre, { gasLimit }), excess <= 0);
}

tests
  .blockchainTest("header_shows_larger_sum")
  .description(
    "The header shows the larger of the block's two sums, and not the sum of each transaction's larger part.",
  )
  .parametrize("executionAboveState", [-1, 0, 1])
  .define(({ pre, executionAboveState }) => {
    const writer = running(pre, newSlots(2));
    const burner = burning(pre, writer.usage.state - writer.usage.execution + executionAboveState);
    return { blocks: [blockOf(writer, burner)], post: writer.post };
  });

tests
  .blockchainTest("wrong_gas_used_in_header")
  .description(
    "A header is invalid that shows the sum of both kinds of gas, the smaller kind, or one gas too many or few.",
  )
  .parametrize("shown", ["sum", "smaller", "one_more", "one_less"] as const)
  .parametrize("larger", ["state", "execution"] as const)
  .define(({ pre, shown, larger }) => {
    const parts = [running(pre, newSlot()), burning(pre, larger === "state" ? 20_000 : 200_000)];
    const right = blockGas(parts.map(({ usage }) => usage));
    const sum = parts.reduce((total, { usage }) => total + paidGas(usage), 0);
    const gasUsed = { sum, smaller: sum - right, one_more: right + 1, one_less: right - 1 }[shown];
    const block = blockOf(...parts);
    return {
      blocks: [{ txs: block.txs, rlpModifier: { gasUsed }, exception: BlockException.INVALID_GAS_USED }, block],
    };
  });

tests
  .blockchainTest("receipts_add_both_kinds")
  .description("Receipts add up both kinds of gas, and may end above the block's gas limit.")
  .validBefore("EIP8116")
  .define(({ pre }) => {
    const parts = [
      running(pre, newSlots(7), { tx: { gasLimit: 1_000_000 } }),
      burning(pre, 1_000_000),
      burning(pre, 800_000),
    ];
    let cumulativeGasUsed = 0;
    const txs = parts.map(({ tx, usage }) => {
      cumulativeGasUsed += paidGas(usage);
      return { ...tx, expectedReceipt: { ...tx.expectedReceipt, cumulativeGasUsed } };
    });
    return { genesisEnvironment: { gasLimit: LIMIT }, blocks: [{ ...blockOf(...parts), txs }] };
  });

tests
  .blockchainTest("state_gas_allowance")
  .description("A transaction's whole gas limit must fit into the state gas that the block has left.")
  .parametrize("change", STATE_CHANGES)
  .parametrize("excess", [0, 1])
  .define(({ pre, change, excess }) => askForTheRest(pre, [running(pre, change.make(pre), WHOLE_BLOCK)], excess));

boundary
  .blockchainTest("state_gas_before_first_frame_counts")
  .description("State gas that is charged before any code runs counts against the block's limit.")
  .parametrize("source", ["recipient", "creation", "authorization"] as const)
  .define(({ pre, source, excess }) => {
    const gasLimit = LIMIT;
    const first = {
      recipient: () => priced(pre, { to: pre.nonexistentAccount(), value: 1, gasLimit }, { state: NEW_ACCOUNT_GAS }),
      creation: () => priced(pre, { to: null, gasLimit }, { state: NEW_ACCOUNT_GAS }),
      authorization: () =>
        priced(
          pre,
          { authorizationList: [{ signer: pre.fundEoa(0), address: 1 }], gasLimit },
          { execution: ACCOUNT_WRITE, state: NEW_ACCOUNT_GAS + DELEGATION_GAS },
        ),
    }[source]();
    return askForTheRest(pre, [first], excess);
  });

tests
  .blockchainTest("state_gas_adds_up")
  .description("The state gas of all earlier transactions counts against the limit.")
  .checklist("block_level_constraint/test/boundary")
  .parametrize("excess", [-1, 0, 1])
  .define(({ pre, excess }) =>
    askForTheRest(
      pre,
      range(1, 3).map((count) => running(pre, newSlots(count), { tx: { gasLimit: 500_000 } })),
      excess,
    ),
  );

boundary
  .blockchainTest("execution_gas_allowance")
  .description("A gas limit must fit into the execution gas that the block has left, whatever state gas has been used.")
  .define(({ pre, excess }) =>
    askForTheRest(pre, [running(pre, newSlots(3), WHOLE_BLOCK), burning(pre, 1_000_000)], excess),
  );

boundary
  .blockchainTest("refilled_gas_takes_no_room")
  .description("State gas that was refilled leaves the block's allowance as it was.")
  .validBefore("EIP3298")
  .parametrize("undoneBy", ["unset", "inner_revert", "inner_halt", "revert"] as const)
  .define(({ pre, undoneBy, excess }) => {
    const undone = {
      unset: () => running(pre, writes(0, [1, 0]), { tx: { gasLimit: 500_000 } }),
      inner_revert: () => running(pre, inCall(pre, newSlot(), { ending: "revert" }), { tx: { gasLimit: 500_000 } }),
      inner_halt: () =>
        running(pre, inCall(pre, newSlot(), { ending: "halt", gas: 120_000 }), { tx: { gasLimit: 500_000 } }),
      revert: () => running(pre, newSlot(), { ending: "revert", tx: { gasLimit: 500_000 } }),
    }[undoneBy]();
    return askForTheRest(pre, [running(pre, newSlots(5), WHOLE_BLOCK), undone], excess);
  });

boundary
  .blockchainTest("only_cap_must_fit_execution")
  .description("Of a gas limit above the cap, only the cap must fit into the block's execution gas.")
  .define(({ pre, excess }) => {
    const limit = TX_MAX_GAS_LIMIT + 1_000_000;
    return lastInBlock(limit, [burning(pre, 1_000_000 + excess)], priced(pre, { gasLimit: limit }), excess === 0);
  });

boundary
  .blockchainTest("reservoir_must_fit_state")
  .description("All of a gas limit above the cap must fit into the block's state gas.")
  .parametrize("slots", [0, 1])
  .define(({ pre, slots, excess }) => {
    const limit = 2 * TX_MAX_GAS_LIMIT;
    const last = priced(pre, { gasLimit: limit - slots * NEW_SLOT_GAS + excess });
    return lastInBlock(limit, slots ? [running(pre, newSlot())] : [], last, excess === 0);
  });

boundary
  .blockchainTest("every_type_must_fit")
  .description("The allowance of state gas holds for a transaction of each type.")
  .checklist("block_level_constraint/test/content/transaction_types")
  .withAllTxTypes({ selector: (type) => type > 0 })
  .define(({ pre, txType: type, excess }) => {
    const last = priced(pre, { ...ofType(pre, type), gasLimit: LIMIT - NEW_SLOT_GAS + excess });
    return lastInBlock(LIMIT, [running(pre, newSlot(), WHOLE_BLOCK)], last, excess === 0);
  });

boundary
  .blockchainTest("logs_and_withdrawals_take_no_room")
  .description(
    "Logs, which grow the receipts, and withdrawals that make accounts leave the state gas allowance as it is.",
  )
  .checklist([
    "block_level_constraint/test/content/logs",
    "block_level_constraint/test/content/receipts",
    "block_level_constraint/test/content/withdrawals",
  ])
  .define(({ pre, excess }) => {
    const log = work(Op.LOG1(0, 320, 1), { execution: 3 * 3 + 2 * 375 + 8 * 320, memory: 320 });
    const spec = askForTheRest(pre, [running(pre, inOrder(newSlots(2), log, log), WHOLE_BLOCK)], excess);
    const withdrawals = [{ address: pre.nonexistentAccount(), amount: 1 }];
    return { ...spec, blocks: spec.blocks.map((block) => ({ ...block, withdrawals })) };
  });

tests
  .blockchainTest("full_of_execution_gas")
  .description("A block may use its whole gas limit for execution, beside its state gas.")
  .define(({ pre }) => {
    const writer = running(pre, newSlot(), WHOLE_BLOCK);
    const first = burning(pre, 500_000);
    return lastInBlock(LIMIT, [writer, first], burning(pre, LIMIT - writer.usage.execution - 500_000), true);
  });

tests
  .blockchainTest("each_block_starts_afresh")
  .description("The state gas of one block does not count against the next.")
  .define(({ pre }) => {
    const parts = range(1, 2).map(() => running(pre, newSlots(15), WHOLE_BLOCK));
    return {
      genesisEnvironment: { gasLimit: LIMIT },
      blocks: parts.map((part) => blockOf(part)),
      post: Object.assign({}, ...parts.map(({ post }) => post)),
    };
  });

tests
  .blockchainTest("base_fee_follows_larger_kind")
  .description("The base fee moves by the larger kind of gas, though both together are above the target.")
  .parametrize("slots", [9, 10, 11])
  .parametrize("larger", ["state", "execution"] as const)
  .define(({ pre, slots, larger }) => {
    const target = 10 * NEW_SLOT_GAS;
    const gasPrice = GWEI;
    const writer = running(pre, newSlots(larger === "state" ? slots : 5), { tx: { gasLimit: 1_500_000, gasPrice } });
    const gasLimit = (larger === "state" ? 5 : slots) * NEW_SLOT_GAS - writer.usage.execution;
    const burner = running(pre, NOTHING, { ending: "halt", tx: { gasLimit, gasPrice } });
    // The empty genesis takes an eighth off 800,000; each slot's worth of gas from the target then moves it by an 80th.
    return {
      genesisEnvironment: { gasLimit: 2 * target, baseFeePerGas: 800_000 },
      blocks: [blockOf(writer, burner), { headerVerify: { baseFeePerGas: 700_000 + ((slots - 10) * 700_000) / 80 } }],
    };
  });
