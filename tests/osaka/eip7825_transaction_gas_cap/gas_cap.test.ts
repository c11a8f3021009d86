import {
  AT_FORK,
  BEFORE_FORK,
  type Fork,
  Op,
  type Pre,
  type StateTestSpec,
  TransactionException,
  type TransactionSpec,
  validUntilFork,
} from "evmfill";
import { ofType } from "../../amsterdam/eip8037_state_gas/cases.js";
import { errorIf, submit } from "../../helpers/index.js";
import { eip7825, MAX_TX_GAS } from "./spec.js";

const { stateTest, blockchainTest } = eip7825.validFrom("Osaka");

/** Under EIP-8037 the cap is one on execution: a higher gas limit is valid, and a halt burns no more than the cap. */
function aroundCap(pre: Pre, fork: Fork, tx: TransactionSpec, excess: number): StateTestSpec {
  const gasLimit = MAX_TX_GAS + excess;
  if (!fork.isEipEnabled("EIP8037")) {
    return submit(pre, { ...tx, gasLimit, error: errorIf(excess > 0, TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM) });
  }
  const halting = tx.to === null ? { data: Op.INVALID } : { to: pre.deployContract({ code: Op.INVALID }) };
  return submit(pre, {
    ...tx,
    ...halting,
    ...ofType(pre, tx.type ?? 0),
    gasLimit,
    expectedReceipt: { status: 0, gasUsed: MAX_TX_GAS },
  });
}

stateTest("cap")
  .description("No type of transaction gets more than 2^24 gas to execute on, however little it uses.")
  .withAllTxTypes()
  .parametrize("excess", [0, 1])
  .define(({ pre, fork, txType, excess }) => aroundCap(pre, fork, { type: txType }, excess));

stateTest("creation")
  .description("The cap holds for a creating transaction too.")
  .parametrize("excess", [0, 1])
  .define(({ pre, fork, excess }) => aroundCap(pre, fork, { to: null }, excess));

eip7825
  .blockchainTest("block_may_use_more")
  .description("Each transaction may use all of the cap, and their block more.")
  .validFrom("Osaka")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.INVALID }), gasLimit: MAX_TX_GAS };
    return { blocks: [{ txs: [tx, tx], headerVerify: { gasUsed: 2 * MAX_TX_GAS } }] };
  });

blockchainTest("activates")
  .description("A gas limit above the cap is valid up to the fork, and not from it.")
  .checklist([
    "new_transaction_validity_constraint/test/fork_transition/accepted_before_fork",
    "new_transaction_validity_constraint/test/fork_transition/rejected_after_fork",
  ])
  .validAtTransitionTo("Osaka")
  .define(({ pre }) =>
    validUntilFork({ sender: pre.fundEoa(), gasLimit: MAX_TX_GAS + 1 }, TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM),
  );

blockchainTest("cap_itself_stays_valid")
  .description("A gas limit of exactly the cap is valid on both sides of the fork.")
  .checklist("new_transaction_validity_constraint/test/fork_transition/accepted_after_fork")
  .validAtTransitionTo("Osaka")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), gasLimit: MAX_TX_GAS };
    return {
      blocks: [BEFORE_FORK, AT_FORK].map((timestamp) => ({ timestamp, txs: [tx] })),
      post: { [tx.sender.address]: { nonce: 2 } },
    };
  });
