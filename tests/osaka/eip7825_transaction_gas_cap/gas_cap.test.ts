import { Op, TransactionException } from "evmfill";
import { errorIf, submit, validUntilFork } from "../../helpers/index.js";
import { eip7825, MAX_TX_GAS } from "./spec.js";

// With EIP-8037 the cap is one on execution, and a gas limit may be higher.
const { stateTest, blockchainTest } = eip7825.validFrom("Osaka").validBefore("EIP8037");

stateTest("cap")
  .description("A gas limit above 2^24 is invalid for every type, however little gas is used.")
  .withAllTxTypes()
  .parametrize("excess", [0, 1])
  .define(({ pre, txType, excess }) =>
    submit(pre, {
      type: txType,
      gasLimit: MAX_TX_GAS + excess,
      error: errorIf(excess > 0, TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM),
    }),
  );

stateTest("creation")
  .description("The cap holds for a creating transaction too.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) =>
    submit(pre, {
      to: null,
      gasLimit: MAX_TX_GAS + excess,
      error: errorIf(excess > 0, TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM),
    }),
  );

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
  .validAtTransitionTo("Osaka")
  .define(({ pre }) =>
    validUntilFork({ sender: pre.fundEoa(), gasLimit: MAX_TX_GAS + 1 }, TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM),
  );
