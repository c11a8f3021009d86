import { acrossFork, expectWarm, expectWord, gasOf, Op, probe } from "evmfill";
import { ACCOUNT_READS } from "../../berlin/eip2929_cold_and_warm_access/spec.js";
import { extraGasOf, resultOf, returning, succeeds } from "../../helpers/index.js";
import { eip3651 } from "./spec.js";

const { stateTest, blockchainTest } = eip3651.validFrom("Shanghai");

stateTest("first_access")
  .description("The first access to the coinbase costs no more than the second.")
  .parametrize("read", Object.values(ACCOUNT_READS), { ids: Object.keys(ACCOUNT_READS) })
  .define(({ pre, read }) => {
    const coinbase = pre.nonexistentAccount();
    return probe(pre, expectWord(extraGasOf(read(coinbase), read(coinbase)), 0), { env: { coinbase } });
  });

stateTest("outlasts_a_revert")
  .description("The coinbase stays warm when a frame that used it reverts.")
  .define(({ pre }) =>
    probe(pre, [succeeds(pre, [Op.BALANCE(Op.COINBASE), Op.REVERT(0, 0)]), expectWarm(Op.COINBASE, true)]),
  );

blockchainTest("activates")
  .description("The coinbase is cold up to the fork, and warm from it.")
  .validAtTransitionTo("Shanghai")
  .define(({ pre }) => acrossFork(pre, gasOf(Op.BALANCE(Op.COINBASE)), { before: 2_600, after: 100 }));

stateTest("in_every_frame")
  .description("The coinbase is warm in every kind of call, in a transaction of any type.")
  .withAllCallOpcodes()
  .withAllTxTypes()
  .define(({ pre, callOpcode: opcode, txType }) => {
    const reader = pre.deployContract({ code: returning(gasOf(Op.BALANCE(Op.COINBASE))) });
    return probe(pre, expectWord(resultOf(reader, { opcode }), 100), { tx: { type: txType } });
  });
