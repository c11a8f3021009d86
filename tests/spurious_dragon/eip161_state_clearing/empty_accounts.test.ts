/** An account that exists but is empty counts as one that does not exist. */
import { type Address, type Bytecode, expectWord, type Fork, Op, type Pre, probe } from "evmfill";
import { Gas } from "../../frontier/opcodes/spec.js";
import { call, deployFactory, extraGasOf, resultOf, succeeds } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { SELFDESTRUCT_NEW_ACCOUNT_GAS } from "../../tangerine_whistle/eip150_io_gas/spec.js";
import { eip161 } from "./spec.js";

/** Code that reaches an address with no value. A client may hold an empty account there until the transaction ends. */
type Touch = (pre: Pre, address: Address) => Bytecode;

function touchesOn(fork: Fork) {
  return named<Touch>({
    call: (_, address) => call(address),
    selfdestruct: (pre, address) => succeeds(pre, Op.SELFDESTRUCT(address)),
    ...(fork.gte("Byzantium") && { staticcall: (_, address) => call(address, { opcode: Op.STATICCALL }) }),
  });
}

const active = eip161.validFrom("SpuriousDragon");
const touched = active.parametrizeByFork("touch", touchesOn);
// No state has held an empty account since Paris (EIP-7523).
const stored = active.validBefore("Paris").preAllocMutable();

/** Two ways to pay an address 1 wei, and what each costs more when that makes an account. */
const PAYMENTS = named<readonly [Touch, number]>({
  call: [(_, address) => call(address, { gas: 0, value: 1 }), Gas.newAccount],
  selfdestruct: [
    (pre, address) => call(pre.deployContract({ code: Op.SELFDESTRUCT(address), balance: 1 }), { gas: 1_000_000 }),
    SELFDESTRUCT_NEW_ACCOUNT_GAS,
  ],
});

function storedEmptyAccount(pre: Pre, address = pre.nonexistentAccount()): Address {
  pre.set(address, {});
  return address;
}

touched
  .stateTest("touched_account_is_still_new")
  .description("Value for an address that was only touched costs as much as for one that was only read.")
  .parametrize(["pay", "surcharge"], PAYMENTS)
  .define(({ pre, touch, pay }) => {
    const [address, other] = [pre.nonexistentAccount(), pre.nonexistentAccount()];
    return probe(
      pre,
      [touch(pre, address), Op.BALANCE(other), expectWord(extraGasOf(pay(pre, other), pay(pre, address)), 0)],
      // With a gas limit below the cap, EIP-8037's price of an account shows in GAS.
      { balance: 2, tx: { gasLimit: 5_000_000 }, post: { [address]: { balance: 1 } } },
    );
  });

touched
  .stateTest("touched_account_has_no_hash")
  .description("EXTCODEHASH gives 0 for an address that was only touched, and no account is left there.")
  .validFrom("EIP1052")
  .define(({ pre, touch }) => {
    const address = pre.nonexistentAccount();
    return probe(pre, [expectWord(touch(pre, address), true), expectWord(Op.EXTCODEHASH(address), 0)], {
      post: { [address]: null },
    });
  });

touched
  .stateTest("touched_address_is_free")
  .description("A contract can be made at an address that was only touched.")
  .define(({ pre, touch }) => {
    const { factory, created } = deployFactory(pre, []);
    return probe(pre, [touch(pre, created), expectWord(resultOf(factory), created)], {
      post: { [created]: { nonce: 1 } },
    });
  });

active
  .stateTest("no_surcharge_for_a_living_account")
  .description("A nonce, a balance or code is each enough to make an account that costs nothing more to pay.")
  .preAllocMutable()
  .parametrize("account", named({ nonce: { nonce: 1 }, code: { code: Op.STOP } }))
  .parametrize(["pay", "surcharge"], PAYMENTS)
  .define(({ pre, account, pay }) => {
    const address = pre.nonexistentAccount();
    pre.set(address, account);
    return probe(pre, expectWord(extraGasOf(pay(pre, address), pay(pre, pre.fundEoa(1).address)), 0), {
      balance: 2,
      tx: { gasLimit: 5_000_000 },
    });
  });

active
  .stateTest("selfdestruct_without_value")
  .description("A SELFDESTRUCT that moves nothing pays nothing extra for a beneficiary that does not exist.")
  .define(({ pre }) => {
    const leavingTo = (heir: Address) => succeeds(pre, Op.SELFDESTRUCT(heir), { gas: 1_000_000 });
    return probe(
      pre,
      expectWord(extraGasOf(leavingTo(pre.nonexistentAccount()), leavingTo(pre.fundEoa(1).address)), 0),
      { tx: { gasLimit: 5_000_000 } },
    );
  });

stored
  .stateTest("stored_account_is_new")
  .description("Value for an empty account of the state costs 25,000 gas more.")
  .parametrize(["pay", "surcharge"], PAYMENTS)
  .define(({ pre, pay, surcharge }) => {
    const empty = storedEmptyAccount(pre);
    return probe(pre, expectWord(extraGasOf(pay(pre, empty), pay(pre, pre.fundEoa(1).address)), surcharge), {
      balance: 2,
      post: { [empty]: { balance: 1 } },
    });
  });

stored
  .stateTest("stored_account_is_removed")
  .description("Each way to touch an empty account of the state removes it.")
  .parametrizeByFork("touch", touchesOn)
  .define(({ pre, touch }) => {
    const empty = storedEmptyAccount(pre);
    return probe(pre, expectWord(touch(pre, empty), true), { post: { [empty]: null } });
  });

stored
  .stateTest("stored_account_is_kept")
  .description("To run an empty account's code for another account does not touch it.")
  .parametrize("opcode", [Op.CALLCODE, Op.DELEGATECALL])
  .define(({ pre, opcode }) => {
    const empty = storedEmptyAccount(pre);
    return probe(pre, expectWord(call(empty, { opcode }), true), { post: { [empty]: {} } });
  });

stored
  .stateTest("stored_account_has_no_hash")
  .description("EXTCODEHASH gives 0 for an empty account of the state, and does not remove it.")
  .validFrom("EIP1052")
  .define(({ pre }) => {
    const empty = storedEmptyAccount(pre);
    return probe(pre, expectWord(Op.EXTCODEHASH(empty), 0), { post: { [empty]: {} } });
  });

stored
  .stateTest("stored_recipient_is_removed")
  .description("A transaction with no value removes its empty recipient.")
  .define(({ pre }) => {
    const to = storedEmptyAccount(pre);
    return { tx: { sender: pre.fundEoa(), to }, post: { [to]: null } };
  });
