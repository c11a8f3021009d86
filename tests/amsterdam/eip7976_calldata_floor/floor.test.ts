import { computeCreateAddress, Op, TransactionException, validFromFork, validUntilFork } from "evmfill";
import { ETHER, range, repeatByte, submit } from "../../helpers/index.js";
import { CALL_COST, TX_BASE_COST, TX_VALUE_COST, upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { ofType } from "../eip8037_state_gas/cases.js";
import {
  alone,
  atLeastGas,
  BELOW_BOTH,
  blockOf,
  costs,
  priced,
  repricedAtFork,
  running,
} from "../eip8037_state_gas/metered.js";
import { DELEGATION_GAS, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { NOTHING, newSlot, spend } from "../eip8037_state_gas/work.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { eip7976, FLOOR_PER_BYTE, PREVIOUS_FLOOR_PER_BYTE } from "./spec.js";

const tests = eip7976.validFrom("Amsterdam");
const SIZE = 100;
const BELOW_FLOOR = TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST;
const CONTENTS = [
  { name: "zeros", data: repeatByte(0, SIZE) },
  { name: "others", data: repeatByte(0xff, SIZE) },
  { name: "mixed", data: Uint8Array.from(range(1, SIZE), (index) => index % 3) },
];

tests
  .stateTest("floor_on_each_base")
  .description("The floor is 64 gas for a byte of any value, on top of the cost of the sender, recipient and value.")
  .checklist(["gas_cost_changes/test/gas_updates_measurement", "gas_cost_changes/test/out_of_gas"])
  .parametrize("content", CONTENTS)
  .parametrize(["kind", "base"], [
    ["self", TX_BASE_COST],
    ["call", CALL_COST],
    ["transfer", CALL_COST + TX_VALUE_COST],
  ] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, content: { data }, kind, base, shortfall }) => {
    const sender = pre.fundEoa();
    const floor = base + SIZE * FLOOR_PER_BYTE;
    return submit(pre, {
      sender,
      to: kind === "self" ? sender : pre.fundEoa(1),
      value: Number(kind !== "call"),
      data,
      gasLimit: floor - shortfall,
      ...(shortfall ? { error: BELOW_FLOOR } : { expectedReceipt: { status: 1, gasUsed: floor } }),
    });
  });

tests
  .stateTest("floor_of_creation")
  .description("A creation's floor rests on its 24,000 gas, without its value, its init code's words or its account.")
  .withAllContractCreatingTxTypes()
  .parametrize("value", [0, 1])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, txType: type, value, shortfall }) => {
    const sender = pre.fundEoa();
    const created = computeCreateAddress({ address: sender });
    pre.fundAddress(created, 1);
    return atLeastGas(pre, { type, sender, to: null, value, data: new Uint8Array(SIZE) }, shortfall, {
      post: { [created]: { nonce: 1 } },
    });
  });

tests
  .stateTest("floor_or_authorizations")
  .description("Authorizations count in the intrinsic gas and not in the floor, so that either may be the larger.")
  .parametrize("size", [130, 131])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, size, shortfall }) => atLeastGas(pre, { data: new Uint8Array(size), ...ofType(pre, 4) }, shortfall));

tests
  .stateTest("below_standard_cost")
  .description("A gas limit that covers the standard price of the data, or not even that, is below the floor.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) =>
    submit(pre, {
      data: repeatByte(1, SIZE),
      gasLimit: CALL_COST + 16 * SIZE - shortfall,
      error: shortfall ? BELOW_BOTH : BELOW_FLOOR,
    }),
  );

tests
  .stateTest("execution_meets_floor")
  .description("Once execution takes the total above the floor, data costs its standard 4 and 16 gas.")
  .parametrize("content", CONTENTS)
  .parametrize("aboveFloor", [-1, 0, 1])
  .define(({ pre, content: { data }, aboveFloor }) => {
    const { intrinsic, floor } = upfrontGas({ data });
    return alone(running(pre, spend(floor - intrinsic + aboveFloor), { tx: { data } }));
  });

tests
  .stateTest("gas_up_to_floor_can_be_spent")
  .description("A transaction with the floor as its gas limit may execute on all that the standard price leaves.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const data = new Uint8Array(SIZE);
    const { intrinsic, floor } = upfrontGas({ data });
    return alone(running(pre, spend(floor - intrinsic + excess), { tx: { data, gasLimit: floor }, halts: excess > 0 }));
  });

tests
  .stateTest("floor_when_reverted")
  .description("A transaction that reverts pays the floor, also when state gas had taken it above before the refill.")
  .parametrize("body", [NOTHING, newSlot()], { ids: ["at_once", "after_new_slot"] })
  .parametrize("entry", ["contract", "delegated"] as const)
  .define(({ pre, body, entry }) =>
    alone(running(pre, body, { entry, ending: "revert", tx: { data: new Uint8Array(1_000) } })),
  );

tests
  .stateTest("floor_of_reverted_creation")
  .description("A creation that reverts is refilled its account, and then pays the floor of its init code.")
  .parametrize("stateGasReservoir", [0, NEW_ACCOUNT_GAS])
  .define(({ pre, stateGasReservoir }) =>
    costs(
      pre,
      { to: null, data: [Op.REVERT(0, 0), new Uint8Array(SIZE)], stateGasReservoir },
      { execution: 6, status: false },
    ),
  );

tests
  .stateTest("runtime_charges_count_towards_floor")
  .description("What is charged before the first frame counts towards the floor, and is not added to it.")
  .parametrize("charge", ["delegate", "new_recipient", "authorization", "created_account"] as const)
  .parametrize("side", ["below", "above"] as const)
  .define(({ pre, charge, side }) => {
    const { tx, execution, state } = {
      delegate: {
        tx: { to: pre.fundEoa({ delegation: pre.nonexistentAccount() }) },
        execution: COLD_ACCOUNT_ACCESS,
        state: 0,
      },
      new_recipient: { tx: { to: pre.nonexistentAccount(), value: 1 }, execution: 0, state: NEW_ACCOUNT_GAS },
      authorization: {
        tx: { authorizationList: [{ signer: pre.fundEoa(), address: 1 }] },
        execution: ACCOUNT_WRITE,
        state: DELEGATION_GAS,
      },
      created_account: { tx: { to: null }, execution: 0, state: NEW_ACCOUNT_GAS },
    }[charge];
    const withZeros = (size: number) => ({ ...tx, data: new Uint8Array(size) });
    const margin = (size: number) =>
      upfrontGas(withZeros(size)).intrinsic + execution + state - upfrontGas(withZeros(size)).floor;
    // A zero byte raises the floor by 60 gas more than the standard price, so the search starts just before they cross.
    let size = Math.floor(margin(0) / 60);
    while (margin(size) > 0) size++;
    return costs(pre, withZeros(side === "below" ? size + 1 : size - 1), { execution, state });
  });

tests
  .stateTest("floor_is_paid_and_tipped")
  .description("The sender pays, and the coinbase is tipped, for the floor and not for the gas that was executed.")
  .define(({ pre }) => {
    const [sender, feeRecipient] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    const floor = BigInt(CALL_COST + SIZE * FLOOR_PER_BYTE);
    const post = { [sender.address]: { balance: ETHER - 10n * floor }, [feeRecipient]: { balance: 3n * floor } };
    return {
      ...costs(pre, { sender, data: new Uint8Array(SIZE), gasPrice: 10, stateGasReservoir: 1_000 }, { post }),
      env: { feeRecipient, baseFeePerGas: 7 },
    };
  });

tests
  .blockchainTest("floor_is_per_transaction")
  .description("One transaction's execution does not make up for another's floor.")
  .define(({ pre }) => ({
    blocks: [blockOf(priced(pre, { data: new Uint8Array(SIZE) }), running(pre, spend(20_000)))],
  }));

const transition = eip7976.validAtTransitionTo("Amsterdam");

transition
  .blockchainTest("activates")
  .description("The floor is 10 and 40 gas a byte up to the fork, and 64 from it.")
  .checklist("gas_cost_changes/test/fork_transition")
  .parametrize(
    ["byte", "tokens"],
    [
      [0, 1],
      [1, 4],
    ],
  )
  .define(({ pre, byte, tokens }) =>
    repricedAtFork(
      () => priced(pre, { data: repeatByte(byte, SIZE) }),
      21_000 + SIZE * tokens * PREVIOUS_FLOOR_PER_BYTE,
    ),
  );

transition
  .blockchainTest("old_floor_is_too_little")
  .description("A gas limit at the old floor of much data is valid up to the fork, and not from it.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/accepted_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/rejected_after_fork",
  ])
  .define(({ pre }) =>
    validUntilFork(
      { sender: pre.fundEoa(), data: new Uint8Array(1_000), gasLimit: 21_000 + 1_000 * PREVIOUS_FLOOR_PER_BYTE },
      BELOW_FLOOR,
    ),
  );

transition
  .blockchainTest("new_floor_can_be_lower")
  .description("For little data the new floor is the lower, so a gas limit at it is valid only from the fork.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/rejected_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/accepted_after_fork",
  ])
  .define(({ pre }) =>
    validFromFork(
      { sender: pre.fundEoa(), data: repeatByte(1, 200), gasLimit: CALL_COST + 200 * FLOOR_PER_BYTE },
      BELOW_FLOOR,
    ),
  );
