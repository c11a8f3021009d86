import { type Address, computeCreateAddress, type Eoa, gasOf, Op, type Pre, type TransactionSpec } from "evmfill";
import { toBytes } from "../../helpers/index.js";
import { indicator } from "../../prague/eip7702_set_code/spec.js";
import { RESERVOIRS } from "../eip8037_state_gas/cases.js";
import { alone, blockOf, costs, halted, priced, running } from "../eip8037_state_gas/metered.js";
import { DELEGATION_GAS, NEW_ACCOUNT_GAS, spill, TX_MAX_GAS_LIMIT } from "../eip8037_state_gas/spec.js";
import { FAILURES, NOTHING, work, write } from "../eip8037_state_gas/work.js";
import { ACCOUNT_WRITE, accountAccessGas, COLD_ACCOUNT_ACCESS, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { eip2780, upfrontGas } from "./spec.js";

const tests = eip2780.validFrom("Amsterdam");
const everyReservoir = tests.parametrize("reservoir", RESERVOIRS);
const COINBASE = "0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba";

tests
  .stateTest("new_account_one_gas_short")
  .description("A transaction that cannot pay for its recipient's account is valid, loses its gas and moves nothing.")
  .checklist("gas_cost_changes/test/out_of_gas")
  .parametrize("kind", ["transfer", "creation"] as const)
  .define(({ pre, kind }) => {
    const sender = pre.fundEoa();
    const tx = { sender, to: kind === "transfer" ? pre.nonexistentAccount() : null, value: 1 };
    const post = { [tx.to ?? computeCreateAddress({ address: sender })]: null, [sender.address]: { nonce: 1 } };
    return alone(halted(pre, { ...tx, gasLimit: upfrontGas(tx).intrinsic + NEW_ACCOUNT_GAS - 1 }, { post }));
  });

everyReservoir
  .stateTest("created_account_from_reservoir")
  .description(
    "A creating transaction pays for its account from the reservoir first, and its init code gets all the rest.",
  )
  .define(({ pre, reservoir }) => {
    const sender = pre.fundEoa();
    const tx = { sender, to: null, data: Op.SSTORE(0, Op.GAS), stateGasReservoir: reservoir.of(NEW_ACCOUNT_GAS) };
    const gas = TX_MAX_GAS_LIMIT - upfrontGas(tx).intrinsic - spill(NEW_ACCOUNT_GAS, tx.stateGasReservoir) - 2;
    const { execution, state } = write(gas);
    const post = { [computeCreateAddress({ address: sender })]: { storage: { 0: gas } } };
    return costs(pre, tx, { execution: execution - 1, state: NEW_ACCOUNT_GAS + state, post });
  });

everyReservoir
  .stateTest("transfer_to_precompile")
  .description("Value for a precompile without an account pays for one, unless the precompile fails.")
  .parametrize("fails", [false, true])
  .define(({ pre, reservoir, fails }) => {
    // BLAKE2 F refuses an empty input, and the identity takes it for 15 gas.
    const to = toBytes(fails ? 9 : 4, 20);
    const tx = { to, value: 1, stateGasReservoir: reservoir.of(NEW_ACCOUNT_GAS) };
    return fails
      ? alone(halted(pre, tx, { post: { [to]: null } }))
      : costs(pre, tx, { execution: 15, state: NEW_ACCOUNT_GAS, post: { [to]: { balance: 1 } } });
  });

tests
  .stateTest("precompile_gets_what_the_account_leaves")
  .description("A precompile runs on the gas that is left after its account has been paid for.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const fields = { to: toBytes(4, 20), value: 1 };
    const tx = { ...fields, gasLimit: upfrontGas(fields).intrinsic + NEW_ACCOUNT_GAS + 15 - shortfall };
    const post = { [tx.to]: shortfall ? null : { balance: 1 } };
    return shortfall
      ? alone(halted(pre, tx, { post }))
      : costs(pre, tx, { execution: 15, state: NEW_ACCOUNT_GAS, post });
  });

tests
  .stateTest("failure_refills_no_unpaid_account")
  .description("A transaction that paid for no account gets no gas for one when its recipient fails.")
  .parametrize("recipient", ["funded_precompile_with_value", "precompile_without_value"] as const)
  .define(({ pre, recipient }) => {
    const value = Number(recipient === "funded_precompile_with_value");
    const to = toBytes(9, 20);
    if (value) pre.fundAddress(to, 1);
    return alone(
      halted(pre, { to, value, stateGasReservoir: 1_000 }, { post: { [to]: value ? { balance: 1 } : null } }),
    );
  });

tests
  .stateTest("recipient_without_balance")
  .description("A recipient with only a nonce, or only code, exists and is not paid for.")
  .preAllocMutable()
  .parametrize("account", [{ nonce: 1 }, { code: Op.STOP }], { ids: ["nonce", "code"] })
  .define(({ pre, account }) => {
    const to = pre.nonexistentAccount();
    pre.set(to, account);
    return costs(pre, { to, value: 1 }, { post: { [to]: { balance: 1 } } });
  });

tests
  .stateTest("coinbase_as_new_account")
  .description("A transfer pays for the coinbase's account, and a tip that makes it does not.")
  .parametrize("value", [0, 1])
  .define(({ pre, value }) =>
    costs(pre, { to: COINBASE, value, gasPrice: 10 }, { state: value * NEW_ACCOUNT_GAS, post: { [COINBASE]: {} } }),
  );

tests
  .stateTest("creation_at_funded_address")
  .description("A creation at an address with a balance runs on its intrinsic gas alone.")
  .parametrize("value", [0, 1])
  .define(({ pre, value }) => {
    const sender = pre.fundEoa();
    const created = computeCreateAddress({ address: sender });
    pre.fundAddress(created, 1);
    return costs(
      pre,
      { sender, to: null, value, gasLimit: 24_000 },
      { post: { [created]: { nonce: 1, balance: 1 + value } } },
    );
  });

tests
  .stateTest("failed_creation_at_funded_address")
  .description("A creation that paid for no account is refilled none when it fails.")
  .parametrize("ending", FAILURES)
  .define(({ pre, ending }) => {
    const sender = pre.fundEoa();
    const created = computeCreateAddress({ address: sender });
    pre.fundAddress(created, 1);
    const run = running(pre, NOTHING, { entry: "creation", ending, reservoir: 1_000, tx: { sender } });
    return alone({ ...run, post: { [created]: { nonce: 0, balance: 1 } } });
  });

tests
  .stateTest("creation_looks_at_its_own_address")
  .description("It is the address of the sender's present nonce whose existence counts, and not the next or the last.")
  .preAllocMutable()
  .parametrize("fundedNonce", [4, 5, 6])
  .define(({ pre, fundedNonce }) => {
    const sender = pre.fundEoa({ nonce: 5 });
    pre.fundAddress(computeCreateAddress({ address: sender, nonce: fundedNonce }), 1);
    const post = { [computeCreateAddress({ address: sender, nonce: 5 })]: { nonce: 1 } };
    return costs(pre, { sender, to: null }, { state: fundedNonce === 5 ? 0 : NEW_ACCOUNT_GAS, post });
  });

interface Delegate {
  readonly name: string;
  readonly isWarm: boolean;
  readonly make: (pre: Pre, sender: Eoa) => { address: Address; tx?: TransactionSpec };
}

const contract = (pre: Pre) => pre.deployContract({ code: Op.STOP });
const DELEGATES: Delegate[] = [
  { name: "contract", isWarm: false, make: (pre) => ({ address: contract(pre) }) },
  { name: "absent", isWarm: false, make: (pre) => ({ address: pre.nonexistentAccount() }) },
  { name: "sender", isWarm: true, make: (_, sender) => ({ address: sender.address }) },
  { name: "coinbase", isWarm: true, make: () => ({ address: COINBASE }) },
  { name: "precompile", isWarm: true, make: () => ({ address: toBytes(1, 20) }) },
  {
    name: "listed",
    isWarm: true,
    make: (pre) => {
      const address = contract(pre);
      return { address, tx: { accessList: [{ address }] } };
    },
  },
  {
    name: "signer_of_stale_authorization",
    isWarm: true,
    make: (pre) => {
      const signer = pre.fundEoa();
      return { address: signer.address, tx: { authorizationList: [{ signer, address: 1, nonce: 1 }] } };
    },
  },
  {
    name: "signer_for_other_chain",
    isWarm: false,
    make: (pre) => {
      const signer = pre.fundEoa();
      return { address: signer.address, tx: { authorizationList: [{ signer, address: 1, chainId: 2 ** 40 }] } };
    },
  },
];

tests
  .stateTest("delegate_access")
  .description("The recipient's delegate costs a cold or a warm access, and one gas short of it the transaction halts.")
  .parametrize("delegate", DELEGATES)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, delegate, shortfall }) => {
    const sender = pre.fundEoa();
    const { address, tx: extra } = delegate.make(pre, sender);
    const to = pre.fundEoa({ delegation: address, amount: 1 });
    const fields = { ...extra, sender, to, value: 1 };
    const execution = accountAccessGas(delegate.isWarm);
    const tx = { ...fields, gasLimit: upfrontGas(fields).intrinsic + execution - shortfall };
    const post = { [to.address]: { balance: 2 - shortfall } };
    return shortfall ? alone(halted(pre, tx, { post })) : costs(pre, tx, { execution, post });
  });

tests
  .stateTest("delegate_is_warm_afterwards")
  .description("The delegate that a transaction has paid for is warm for the code that it runs.")
  .parametrize("isSelfTransfer", [false, true])
  .define(({ pre, isSelfTransfer }) => {
    const delegation = pre.deployContract({ code: Op.SSTORE(0, gasOf(Op.BALANCE(Op.CALLDATALOAD(0)))) });
    const to = pre.fundEoa({ delegation });
    return {
      tx: { sender: isSelfTransfer ? to : pre.fundEoa(), to, value: 1, data: toBytes(BigInt(delegation)) },
      post: { [to.address]: { storage: { 0: WARM_ACCESS } } },
    };
  });

tests
  .stateTest("delegated_self_transfer")
  .description("A delegated sender that calls itself pays for its delegate, and for neither recipient nor value.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const sender = pre.fundEoa({ delegation: contract(pre) });
    const tx = { sender, to: sender, value: 1, gasLimit: 15_000 - shortfall };
    return shortfall ? alone(halted(pre, tx)) : costs(pre, tx, { execution: COLD_ACCOUNT_ACCESS });
  });

tests
  .stateTest("delegated_sender_pays_nothing_more")
  .description("A sender's own delegate is neither paid for nor warmed when it calls another account.")
  .define(({ pre }) => {
    const delegation = contract(pre);
    const body = work(Op.BALANCE(delegation), { execution: 3 + COLD_ACCOUNT_ACCESS });
    return alone(running(pre, body, { tx: { sender: pre.fundEoa({ delegation }) } }));
  });

tests
  .stateTest("delegate_that_delegates")
  .description("Only the first delegate is loaded: its indicator runs as code and halts, and the reservoir is kept.")
  .parametrize("delegate", ["itself", "other"] as const)
  .define(({ pre, delegate }) => {
    const delegation = delegate === "itself" ? "Self" : pre.fundEoa({ delegation: contract(pre) }).address;
    return alone(halted(pre, { to: pre.fundEoa({ delegation }), stateGasReservoir: 1_000 }));
  });

tests
  .stateTest("recipient_delegated_by_transaction")
  .description("The delegate that is paid for is the one that the transaction's own authorizations leave.")
  .parametrize(["wasDelegated", "becomes"], [
    [false, "cold"],
    [false, "warm"],
    [true, "warm"],
    [true, "cleared"],
  ] as const)
  .define(({ pre, wasDelegated, becomes }) => {
    const sender = pre.fundEoa();
    const to = pre.fundEoa(wasDelegated ? { delegation: contract(pre) } : {});
    const address = { cold: contract(pre), warm: sender.address, cleared: toBytes(0, 20) }[becomes];
    const execution = ACCOUNT_WRITE + { cold: COLD_ACCOUNT_ACCESS, warm: WARM_ACCESS, cleared: 0 }[becomes];
    const post = { [to.address]: { code: becomes === "cleared" ? "0x" : indicator(address) } };
    return costs(
      pre,
      { sender, to, authorizationList: [{ signer: to, address }] },
      { execution, state: wasDelegated ? 0 : DELEGATION_GAS, post },
    );
  });

tests
  .blockchainTest("delegate_is_cold_in_each_transaction")
  .description("A delegate that one transaction has warmed is cold for the next.")
  .define(({ pre }) => {
    const to = pre.fundEoa({ delegation: contract(pre) });
    const call = () => priced(pre, { to }, { execution: COLD_ACCOUNT_ACCESS });
    return { blocks: [blockOf(call(), call())] };
  });
