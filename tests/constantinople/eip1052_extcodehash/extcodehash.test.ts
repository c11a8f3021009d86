import { expectGas, expectWord, Initcode, keccak256, Op, probe } from "evmfill";
import { call, deployFactory, resultOf } from "../../helpers/index.js";
import { EMPTY_CODE_HASH, EXTCODEHASH_GAS, eip1052 } from "./spec.js";

const { stateTest } = eip1052.validFrom("Constantinople");

stateTest("kinds_of_account")
  .description("The hash is that of the code, that of no bytes without code, and 0 without an account.")
  .parametrize("kind", ["contract", "high_bits", "balance_only", "nonexistent"])
  .define(({ pre, kind }) => {
    const code = Op.SSTORE(1, 2);
    const contract = pre.deployContract({ code });
    const step = {
      contract: expectWord(Op.EXTCODEHASH(contract), keccak256(code)),
      high_bits: expectWord(Op.EXTCODEHASH(BigInt(contract) + 2n ** 160n), keccak256(code)),
      balance_only: expectWord(Op.EXTCODEHASH(pre.fundEoa(1)), EMPTY_CODE_HASH),
      nonexistent: expectWord(Op.EXTCODEHASH(pre.nonexistentAccount()), 0),
    }[kind];
    return probe(pre, step);
  });

stateTest("account_made_in_the_transaction")
  .description("An account has a hash once it has a balance, and not when it was only touched.")
  .parametrize("value", [0, 1])
  .define(({ pre, value }) => {
    const address = pre.nonexistentAccount();
    return probe(
      pre,
      [call(address, { value }), expectWord(Op.EXTCODEHASH(address), value > 0 ? EMPTY_CODE_HASH : 0)],
      { balance: 1 },
    );
  });

stateTest("during_creation")
  .description("A contract has the hash of no code while its init code runs, and that of its code afterwards.")
  .define(({ pre }) => {
    const initcode = Initcode({ deployCode: Op.STOP, initcodePrefix: Op.SSTORE(0, Op.EXTCODEHASH(Op.ADDRESS)) });
    const { factory, created } = deployFactory(pre, initcode);
    return probe(pre, expectWord(Op.EXTCODEHASH(resultOf(factory)), keccak256(Op.STOP)), {
      post: { [created]: { storage: { 0: EMPTY_CODE_HASH } } },
    });
  });

stateTest("after_selfdestruct")
  .description("A contract keeps its hash for the rest of the transaction that destroys it.")
  .define(({ pre }) => {
    const code = Op.SELFDESTRUCT(Op.ORIGIN);
    const victim = pre.deployContract({ code });
    return probe(pre, [call(victim), expectWord(Op.EXTCODEHASH(victim), keccak256(code))]);
  });

stateTest("gas")
  .description("EXTCODEHASH costs 400 gas.")
  .validBefore("EIP1884")
  .define(({ pre }) => probe(pre, expectGas(Op.EXTCODEHASH(0), EXTCODEHASH_GAS)));
