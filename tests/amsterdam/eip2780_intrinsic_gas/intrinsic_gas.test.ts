import {
  AT_FORK,
  BEFORE_FORK,
  computeCreateAddress,
  type Eoa,
  Op,
  type Pre,
  TransactionException,
  type TransactionSpec,
  validFromFork,
} from "evmfill";
import { errorIf, submit, toBytes } from "../../helpers/index.js";
import { alone, blockOf, costs, halted, lastInBlock, priced, repricedAtFork } from "../eip8037_state_gas/metered.js";
import { DELEGATION_GAS, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { CALL_COST, CREATION_COST, eip2780, TX_BASE_COST, TX_VALUE_COST, upfrontGas } from "./spec.js";

const tests = eip2780.validFrom("Amsterdam");
const COINBASE = "0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba" as const;

const RECIPIENTS = {
  self: (_pre: Pre, sender: Eoa) => sender,
  existing: (pre: Pre) => pre.fundEoa(1),
  absent: (pre: Pre) => pre.nonexistentAccount(),
  contract: (pre: Pre) => pre.deployContract({ code: Op.STOP }),
  delegated: (pre: Pre) => pre.fundEoa({ delegation: pre.deployContract({ code: Op.STOP }) }),
  creation: () => null,
};

tests
  .stateTest("reference_cases")
  .description("Each of the EIP's reference cases runs on exactly the total that its table gives.")
  .checklist("gas_cost_changes/test/gas_updates_measurement")
  .parametrize(["recipient", "value", "execution", "state"], [
    ["self", 0, 12_000, 0],
    ["self", 1, 12_000, 0],
    ["existing", 0, 15_000, 0],
    ["absent", 0, 15_000, 0],
    ["contract", 0, 15_000, 0],
    ["existing", 1, 21_000, 0],
    ["contract", 1, 21_000, 0],
    ["delegated", 0, 18_000, 0],
    ["delegated", 1, 24_000, 0],
    ["absent", 1, 21_000, 183_600],
    ["creation", 0, 24_000, 183_600],
    ["creation", 1, 24_000, 183_600],
  ] as const)
  .define(({ pre, recipient, value, execution, state }) => {
    const sender = pre.fundEoa();
    const gasUsed = execution + state;
    return {
      ...submit(pre, {
        sender,
        to: RECIPIENTS[recipient](pre, sender),
        value,
        gasLimit: gasUsed,
        expectedReceipt: { status: 1, gasUsed },
      }),
      blockchainTestHeaderVerify: { gasUsed: Math.max(execution, state) },
    };
  });

tests
  .stateTest("validity")
  .description("The least valid gas limit follows from the recipient and the value alone, in each type of transaction.")
  // The reference cases are legacy transactions on exactly their gas, and authorizations have their own tests.
  .parametrize(["type", "shortfall"], [
    [0, 1],
    [1, 0],
    [1, 1],
    [2, 0],
    [2, 1],
    [3, 0],
    [3, 1],
  ] as const)
  .parametrize(["recipient", "value", "intrinsic"], [
    ["self", 1, TX_BASE_COST],
    ["absent", 0, CALL_COST],
    ["existing", 1, CALL_COST + TX_VALUE_COST],
  ] as const)
  .define(({ pre, type, recipient, value, intrinsic, shortfall }) => {
    const sender = pre.fundEoa();
    const error = errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW);
    return submit(pre, {
      type,
      sender,
      to: RECIPIENTS[recipient](pre, sender),
      value,
      gasLimit: intrinsic - shortfall,
      error,
    });
  });

tests
  .stateTest("creation_validity")
  .description("A creation is valid with 24,000 gas, even with value, though its account needs more.")
  .withAllContractCreatingTxTypes()
  .parametrize("shortfall", [0, 1])
  .define(({ pre, txType: type, shortfall }) => {
    const sender = pre.fundEoa();
    const tx = { type, sender, to: null, value: 1, gasLimit: CREATION_COST - shortfall };
    if (shortfall) return submit(pre, { ...tx, error: TransactionException.INTRINSIC_GAS_TOO_LOW });
    return alone(
      halted(pre, tx, { post: { [sender.address]: { nonce: 1 }, [computeCreateAddress({ address: sender })]: null } }),
    );
  });

tests
  .transactionTest("validity_needs_no_state")
  .description("A client can tell the intrinsic gas from the transaction alone, by comparing its signer and recipient.")
  .parametrize(["recipient", "intrinsic"], [
    ["self", TX_BASE_COST],
    ["absent", CALL_COST + TX_VALUE_COST],
    ["creation", CREATION_COST],
  ] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, recipient, intrinsic, shortfall }) => {
    const sender = pre.fundEoa();
    return {
      tx: { sender, to: RECIPIENTS[recipient](pre, sender), value: 1, gasLimit: intrinsic - shortfall },
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    };
  });

tests
  .stateTest("warm_recipient_has_no_discount")
  .description("A recipient costs the cold price even if it is listed, the coinbase or a precompile.")
  .parametrize("recipient", ["listed", "coinbase", "precompile"] as const)
  .parametrize("value", [0, 1])
  .define(({ pre, recipient, value }) => {
    const to = { listed: pre.nonexistentAccount(), coinbase: COINBASE, precompile: toBytes(4, 20) }[recipient];
    pre.fundAddress(to, 1);
    const listing = recipient === "listed" && { accessList: [{ address: to }] };
    return costs(pre, { to, value, ...listing }, { execution: recipient === "precompile" ? 15 : 0 });
  });

tests
  .stateTest("value_of_any_size")
  .description("Value costs the same when only its high bits are set.")
  .parametrize("value", [2n ** 64n, 2n ** 255n], { ids: ["bit_64", "bit_255"] })
  .define(({ pre, value }) => {
    const to = pre.nonexistentAccount();
    return costs(
      pre,
      { sender: pre.fundEoa(2n * value - 1n), to, value },
      { state: NEW_ACCOUNT_GAS, post: { [to]: { balance: value } } },
    );
  });

tests
  .stateTest("self_transfer_needs_the_value")
  .description("A transfer to oneself is free of the value's gas, but the sender must still own the value.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const sender = pre.fundEoa(10 * TX_BASE_COST + 5 - shortfall);
    const error = errorIf(shortfall > 0, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS);
    const spec = submit(pre, { sender, to: sender, value: 5, gasLimit: TX_BASE_COST, gasPrice: 10, error });
    return error ? spec : { ...spec, post: { [sender.address]: { nonce: 1, balance: 5 } } };
  });

tests
  .stateTest("value_gas_is_not_refunded")
  .description("The gas for value stays spent when the recipient reverts and the value goes back.")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.REVERT(0, 0) });
    return costs(pre, { to, value: 1 }, { execution: 6, status: false, post: { [to]: { balance: 0 } } });
  });

tests
  .blockchainTest("recipient_is_cold_in_each_transaction")
  .description("A second transaction between the same accounts pays the same intrinsic gas, but for no new account.")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), to: pre.nonexistentAccount(), value: 1 };
    return {
      blocks: [blockOf(priced(pre, tx, { state: NEW_ACCOUNT_GAS }), priced(pre, tx))],
      post: { [tx.to]: { balance: 2 } },
    };
  });

tests
  .blockchainTest("block_holds_more_transactions")
  .description("The last transaction of a block needs only its own intrinsic gas, not 21,000, to be left.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const sender = pre.fundEoa();
    const filler = halted(pre, {
      to: pre.deployContract({ code: Op.INVALID }),
      gasLimit: 1_000_000 - TX_BASE_COST + excess,
    });
    return lastInBlock(1_000_000, [filler], priced(pre, { sender, to: sender, gasLimit: TX_BASE_COST }), excess === 0);
  });

const transition = eip2780.validAtTransitionTo("Amsterdam");

transition
  .blockchainTest("activates")
  .description("Each kind of transaction has the flat price up to the fork, and the sum of its parts from it.")
  .checklist("gas_cost_changes/test/fork_transition")
  .parametrize(["recipient", "value", "before", "execution", "state"], [
    ["self", 1, 21_000, 0, 0],
    ["existing", 0, 21_000, 0, 0],
    ["existing", 1, 21_000, 0, 0],
    ["absent", 1, 21_000, 0, NEW_ACCOUNT_GAS],
    ["delegated", 0, 21_000, COLD_ACCOUNT_ACCESS, 0],
    ["creation", 0, 53_000, 0, NEW_ACCOUNT_GAS],
  ] as const)
  .define(({ pre, recipient, value, before, execution, state }) =>
    repricedAtFork(() => {
      const sender = pre.fundEoa();
      return priced(pre, { sender, to: RECIPIENTS[recipient](pre, sender), value }, { execution, state });
    }, before),
  );

transition
  .blockchainTest("lower_gas_limit_activates")
  .description("The new intrinsic gas is too little up to the fork, and enough from it.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/rejected_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/accepted_after_fork",
  ])
  .parametrize("kind", ["self", "call", "creation", "authorization"] as const)
  .define(({ pre, kind }) => {
    const sender = pre.fundEoa();
    const fields = {
      self: { to: sender },
      call: {},
      creation: { to: null },
      authorization: { authorizationList: [{ signer: pre.fundEoa(), address: 1 }] },
    };
    const tx: TransactionSpec = { sender, ...fields[kind] };
    return validFromFork({ ...tx, gasLimit: upfrontGas(tx).least }, TransactionException.INTRINSIC_GAS_TOO_LOW);
  });

transition
  .blockchainTest("too_little_from_the_fork")
  .description("One gas less than the new intrinsic gas is invalid in the fork's first block.")
  .checklist("modified_transaction_validity_constraint/test/fork_transition/rejected_after_fork")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), gasLimit: CALL_COST - 1, error: TransactionException.INTRINSIC_GAS_TOO_LOW };
    return { blocks: [{ timestamp: BEFORE_FORK }, { timestamp: AT_FORK, txs: [tx] }] };
  });

transition
  .blockchainTest("authorization_is_repriced")
  .description("An authorization costs 25,000 gas up to the fork, and what it writes from it.")
  .define(({ pre }) =>
    repricedAtFork(
      () =>
        priced(
          pre,
          { authorizationList: [{ signer: pre.fundEoa(0), address: 1 }] },
          { execution: ACCOUNT_WRITE, state: NEW_ACCOUNT_GAS + DELEGATION_GAS },
        ),
      21_000 + 25_000,
    ),
  );

transition
  .blockchainTest("transfer_to_new_account_needs_more")
  .description("21,000 gas funds a new account up to the fork, and from it is lost without doing so.")
  .checklist("modified_transaction_validity_constraint/test/fork_transition/accepted_before_fork")
  .define(({ pre }) =>
    repricedAtFork((isNew) => {
      const tx = { to: pre.nonexistentAccount(), value: 1, gasLimit: 21_000 };
      return halted(pre, tx, { post: { [tx.to]: isNew ? null : { balance: 1 } } });
    }, 21_000),
  );
