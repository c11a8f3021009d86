import { expectWord, Op, probe } from "evmfill";
import { call, deployFactory, extraGasOf, resultOf, succeeds } from "../../helpers/index.js";
import { eip161 } from "./spec.js";

const { stateTest } = eip161;

stateTest("no_empty_account_is_made")
  .description("Sending nothing to an unused address leaves no account, where it left an empty one.")
  .parametrize("by", ["transaction", "call", "selfdestruct"])
  .define(({ pre, fork, by }) => {
    const [sender, address] = [pre.fundEoa(), pre.nonexistentAccount()];
    const to =
      by === "transaction"
        ? address
        : pre.deployContract({ code: by === "call" ? call(address) : Op.SELFDESTRUCT(address) });
    return {
      tx: { sender, to },
      post: { [sender.address]: { nonce: 1 }, [address]: fork.gte("SpuriousDragon") ? null : { balance: 0 } },
    };
  });

stateTest("no_value_no_surcharge")
  .description("A call without value pays nothing extra for an account that does not exist.")
  .validFrom("SpuriousDragon")
  .define(({ pre }) =>
    probe(pre, expectWord(extraGasOf(call(pre.nonexistentAccount(), { gas: 0 }), call(pre.fundEoa(), { gas: 0 })), 0)),
  );

stateTest("new_contract_nonce")
  .description("A new contract starts with a nonce of 1, where it started with 0.")
  .define(({ pre, fork }) => {
    const { factory, created } = deployFactory(pre, []);
    return probe(pre, expectWord(resultOf(factory), created), {
      post: { [created]: { nonce: fork.gte("SpuriousDragon") ? 1 : 0 } },
    });
  });

stateTest("touched_empty_account")
  .description("An empty account is removed when it is touched, unless the touch is undone.")
  .validFrom("SpuriousDragon")
  .validBefore("Paris") // No state has held an empty account since (EIP-7523).
  .preAllocMutable()
  .parametrize("touch", ["call", "failed_call", "read"])
  .define(({ pre, touch }) => {
    const empty = pre.nonexistentAccount();
    pre.set(empty, {});
    const code = { call: call(empty), failed_call: [call(empty), Op.INVALID], read: Op.BALANCE(empty) }[touch];
    return probe(pre, expectWord(succeeds(pre, code), touch !== "failed_call"), {
      post: { [empty]: touch === "call" ? null : {} },
    });
  });
