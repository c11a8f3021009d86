import { Conditional, expectWord, Op, probe } from "evmfill";
import { call, resultOf, returning, succeeds } from "../../helpers/index.js";
import { yellowPaper } from "./spec.js";

const { stateTest, blockchainTest } = yellowPaper;

stateTest("sends_balance_and_stops")
  .description("SELFDESTRUCT gives the whole balance to the beneficiary, without running its code, and stops.")
  .parametrize("heir", ["contract", "nonexistent"])
  .define(({ pre, heir }) => {
    const beneficiary = heir === "contract" ? pre.deployContract({ code: Op.INVALID }) : pre.nonexistentAccount();
    const victim = pre.deployContract({ code: [Op.SELFDESTRUCT(beneficiary), Op.INVALID], balance: 5 });
    return probe(pre, [expectWord(call(victim), true), expectWord(Op.BALANCE(victim), 0)], {
      post: { [beneficiary]: { balance: 5 } },
    });
  });

stateTest("deleted_at_the_end")
  .description("The account works until the transaction ends, and then goes with any value sent to it since.")
  .validBefore("EIP6780")
  .define(({ pre }) => {
    const code = Conditional({
      condition: Op.CALLVALUE,
      ifTrue: returning(Op.SLOAD(0)),
      ifFalse: Op.SELFDESTRUCT(Op.ORIGIN),
    });
    const victim = pre.deployContract({ code, storage: { 0: 7 } });
    return probe(pre, [call(victim), expectWord(resultOf(victim, { value: 1 }), 7)], {
      balance: 1,
      post: { [victim]: null },
    });
  });

stateTest("undone_by_failure")
  .description("A failure further up restores the account and its balance.")
  .define(({ pre }) => {
    const beneficiary = pre.nonexistentAccount();
    const victim = pre.deployContract({ code: Op.SELFDESTRUCT(beneficiary), balance: 5 });
    return probe(pre, expectWord(succeeds(pre, [call(victim), Op.INVALID]), false), {
      post: { [victim]: { balance: 5 }, [beneficiary]: null },
    });
  });

blockchainTest("gone_for_the_next_transaction")
  .description("Value sent to a destroyed contract makes a plain account, with no code or storage.")
  .validBefore("EIP6780")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.SELFDESTRUCT(Op.ADDRESS), balance: 5, storage: { 0: 1 } });
    const sender = pre.fundEoa();
    return {
      blocks: [
        {
          txs: [
            { sender, to },
            { sender, to, value: 1 },
          ],
        },
      ],
      post: { [to]: { nonce: 0, balance: 1, code: "0x", storage: {} } },
    };
  });
