import { AT_FORK, BEFORE_FORK, Op, type Pre, TransactionException, validFromFork } from "evmfill";
import { repricedAtFork, running } from "./metered.js";
import { eip8037, NEW_SLOT_GAS, TX_MAX_GAS_LIMIT, TX_MAX_TOTAL_GAS_LIMIT } from "./spec.js";
import { bequeathToNewAccount, deposit, fundNewAccount, inCreation, NOTHING, newSlot, newSlots } from "./work.js";

const { blockchainTest } = eip8037.validAtTransitionTo("Amsterdam");

blockchainTest("state_is_repriced")
  .description("New state has its old price in execution gas up to the fork, and its price in state gas from it.")
  .checklist("gas_cost_changes/test/fork_transition")
  .parametrize("change", [
    { name: "slot", make: () => newSlot(), before: 6 + 2_100 + 20_000 },
    { name: "call", make: (pre: Pre) => fundNewAccount(pre.nonexistentAccount()), before: 21 + 2_600 + 6_700 + 25_000 },
    {
      name: "selfdestruct",
      make: (pre: Pre) => bequeathToNewAccount(pre.nonexistentAccount()),
      before: 3 + 5_000 + 2_600 + 25_000,
    },
    { name: "create", make: () => inCreation(NOTHING), before: 9 + 32_000 },
    { name: "create2", make: () => inCreation(NOTHING, { opcode: Op.CREATE2 }), before: 12 + 32_000 },
    { name: "code", make: () => inCreation(deposit(10)), before: 12 + 9 + 32_000 + 2 + 9 + 10 * 200 },
  ])
  .define(({ pre, change }) => repricedAtFork(() => running(pre, change.make(pre)), 21_000 + change.before));

blockchainTest("old_gas_limit_falls_short")
  .description("A gas limit that pays for a new slot up to the fork runs out from it.")
  .define(({ pre }) => {
    const tx = { gasLimit: 21_000 + 6 + 2_100 + 20_000 };
    return repricedAtFork((isNew) => running(pre, newSlot(), { tx, halts: isNew }), tx.gasLimit);
  });

blockchainTest("gas_limit_above_cap")
  .description("A gas limit above the cap is invalid up to the fork, and valid from it.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/rejected_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/accepted_after_fork",
  ])
  .define(({ pre }) =>
    validFromFork(
      { sender: pre.fundEoa(), gasLimit: TX_MAX_GAS_LIMIT + 1 },
      TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM,
    ),
  );

blockchainTest("state_gas_limit_activates")
  .description("Transactions that fit into a block up to the fork must fit into its state gas from it.")
  .checklist("block_level_constraint/test/fork_transition")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const gasLimit = 1_000_000;
    const pair = (error?: TransactionException) => [
      { sender: pre.fundEoa(), to: pre.deployContract({ code: newSlots(5).code }), gasLimit },
      { sender: pre.fundEoa(), gasLimit: gasLimit - 5 * NEW_SLOT_GAS + excess, error },
    ];
    const last = excess
      ? { txs: pair(TransactionException.GAS_ALLOWANCE_EXCEEDED), executeInvalidTransaction: true }
      : { txs: pair(), headerVerify: { gasUsed: 5 * NEW_SLOT_GAS } };
    return {
      genesisEnvironment: { gasLimit },
      blocks: [
        { timestamp: BEFORE_FORK, txs: pair() },
        { timestamp: AT_FORK, ...last },
      ],
    };
  });

blockchainTest("each_fork_has_its_bound")
  .description("A gas limit at the cap is valid in the last old block, and one above the new bound is not in the next.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/accepted_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/rejected_after_fork",
  ])
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const error = TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM;
    return {
      genesisEnvironment: { gasLimit: 2 ** 33 },
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ sender, gasLimit: TX_MAX_GAS_LIMIT }] },
        {
          timestamp: AT_FORK,
          txs: [{ sender, gasLimit: TX_MAX_TOTAL_GAS_LIMIT + 1, error }],
          executeInvalidTransaction: true,
        },
      ],
      post: { [sender.address]: { nonce: 1 } },
    };
  });
