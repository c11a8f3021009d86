import { computeCreateAddress, Op, TransactionException, validFromFork, validUntilFork } from "evmfill";
import { MAX_WORD, submit, toBytes } from "../../helpers/index.js";
import { CALL_COST, upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { FLOOR_PER_BYTE } from "../eip7976_calldata_floor/spec.js";
import { ofType } from "../eip8037_state_gas/cases.js";
import {
  alone,
  atLeastGas,
  costs,
  lastInBlock,
  priced,
  repricedAtFork,
  running,
} from "../eip8037_state_gas/metered.js";
import { clearSlot, inOrder, spend } from "../eip8037_state_gas/work.js";
import {
  ACCESS_LIST_ADDRESS_COST,
  ACCESS_LIST_STORAGE_KEY_COST,
  WARM_ACCESS,
} from "../eip8038_state_access_gas/spec.js";
import { ADDRESS_DATA_COST, eip7981, STORAGE_KEY_DATA_COST } from "./spec.js";

const tests = eip7981.validFrom("Amsterdam");
const LIST = [{ address: 0xabcd, storageKeys: [1, 2] }];
const LIST_DATA_COST = ADDRESS_DATA_COST + 2 * STORAGE_KEY_DATA_COST;
const LIST_COST = LIST_DATA_COST + ACCESS_LIST_ADDRESS_COST + 2 * ACCESS_LIST_STORAGE_KEY_COST;
const typed = tests.withAllTxTypes({ selector: (type) => type > 0 }).parametrize("shortfall", [0, 1]);

typed
  .stateTest("surcharge")
  .description("Each entry pays for its bytes on top of its access, in every type that has a list.")
  .checklist(["gas_cost_changes/test/gas_updates_measurement", "gas_cost_changes/test/out_of_gas"])
  .define(({ pre, txType: type, shortfall }) => atLeastGas(pre, { ...ofType(pre, type), accessList: LIST }, shortfall));

tests
  .stateTest("bytes_of_any_value")
  .description("An address or a key costs the same whether its bytes are all zero or all set.")
  .parametrize("address", [toBytes(0, 20), toBytes(2n ** 160n - 1n, 20)], { ids: ["zero_address", "full_address"] })
  .parametrize("key", [0n, MAX_WORD], { ids: ["zero_key", "full_key"] })
  .define(({ pre, address, key }) =>
    submit(pre, {
      accessList: [{ address, storageKeys: [key, key] }],
      expectedReceipt: { gasUsed: CALL_COST + LIST_COST },
    }),
  );

tests
  .stateTest("added_to_floor")
  .description("The floor includes the bytes of every entry, repeated ones too, and not their accesses.")
  .parametrize("keysByEntry", [[], [[]], [[1]], [[1, 1, 2]], [[1], [1], []]], {
    ids: ["empty", "address", "key", "repeated_key", "repeated_address"],
  })
  .parametrize("shortfall", [0, 1])
  .define(({ pre, keysByEntry, shortfall }) => {
    const floor =
      CALL_COST +
      1_000 * FLOOR_PER_BYTE +
      keysByEntry.length * ADDRESS_DATA_COST +
      keysByEntry.flat().length * STORAGE_KEY_DATA_COST;
    return submit(pre, {
      data: new Uint8Array(1_000),
      accessList: keysByEntry.map((storageKeys) => ({ address: 0xabcd, storageKeys })),
      gasLimit: floor - shortfall,
      ...(shortfall
        ? { error: TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST }
        : { expectedReceipt: { gasUsed: floor } }),
    });
  });

tests
  .stateTest("floor_or_accesses")
  .description("The accesses count towards the floor of the data, so that one more byte can make the floor the larger.")
  .parametrize("size", [114, 116])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, size, shortfall }) => atLeastGas(pre, { accessList: LIST, data: new Uint8Array(size) }, shortfall));

tests
  .stateTest("execution_does_not_absorb_it")
  .description("The bytes of the list are paid on both sides of the floor, however much the transaction executes.")
  .parametrize("aboveFloor", [-1, 0, 1])
  .define(({ pre, aboveFloor }) => {
    const tx = { accessList: LIST, data: new Uint8Array(200) };
    const { intrinsic, floor } = upfrontGas(tx);
    return alone(running(pre, spend(floor - intrinsic + aboveFloor), { tx }));
  });

tests
  .stateTest("on_each_base")
  .description(
    "A creation, a transfer and a transaction to oneself pay for the list in the intrinsic gas and the floor.",
  )
  .parametrize("kind", ["self", "transfer", "creation"] as const)
  .parametrize("size", [0, 500])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, kind, size, shortfall }) => {
    const sender = pre.fundEoa();
    pre.fundAddress(computeCreateAddress({ address: sender }), 1);
    const to = { self: sender, transfer: pre.fundEoa(1), creation: null }[kind];
    return atLeastGas(pre, { sender, to, value: 1, accessList: LIST, data: new Uint8Array(size) }, shortfall);
  });

tests
  .stateTest("warm_entries_pay_too")
  .description("An entry for an account that is warm anyway costs as much as any other.")
  .parametrize("listed", ["sender", "recipient", "precompile"] as const)
  .define(({ pre, listed }) => {
    const [sender, to] = [pre.fundEoa(), pre.fundEoa(1)];
    return costs(pre, { sender, to, accessList: [{ address: { sender, recipient: to, precompile: 1 }[listed] }] });
  });

tests
  .stateTest("used_entries_get_nothing_back")
  .description("A listed slot that is read costs a warm access, and its bytes stay paid.")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.SLOAD(1) });
    return costs(pre, { to, accessList: [{ address: to, storageKeys: [1] }] }, { execution: 3 + WARM_ACCESS });
  });

tests
  .stateTest("counts_for_refund_cap")
  .description("The bytes of the list are gas used, a fifth of which caps a refund.")
  .validBefore("EIP3298")
  .define(({ pre }) => alone(running(pre, inOrder(clearSlot(1), clearSlot(2)), { tx: { accessList: LIST } })));

tests
  .stateTest("refund_stops_at_floor_with_list")
  .description("A refund cannot take the gas used below the floor that includes the list.")
  .validBefore("EIP3298")
  .define(({ pre }) => alone(running(pre, clearSlot(), { tx: { accessList: LIST, data: new Uint8Array(250) } })));

tests
  .blockchainTest("takes_room_in_block")
  .description("The bytes of the list count against the block's execution gas.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const first = priced(pre, { accessList: LIST, gasLimit: 100_000 });
    return lastInBlock(
      1_000_000,
      [first],
      priced(pre, { gasLimit: 1_000_000 - CALL_COST - LIST_COST + excess }),
      excess === 0,
    );
  });

const transition = eip7981.validAtTransitionTo("Amsterdam");
const OLD_GAS = 21_000 + 2_400 + 2 * 1_900;

transition
  .blockchainTest("activates")
  .description("The bytes of a list are free up to the fork, and paid for from it.")
  .checklist("gas_cost_changes/test/fork_transition")
  .define(({ pre }) => repricedAtFork(() => priced(pre, { accessList: LIST }), OLD_GAS));

transition
  .blockchainTest("old_gas_limit_is_too_little")
  .description("The old intrinsic gas of a list is valid up to the fork, and not from it.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/accepted_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/rejected_after_fork",
  ])
  .define(({ pre }) =>
    validUntilFork(
      { sender: pre.fundEoa(), accessList: LIST, gasLimit: OLD_GAS },
      TransactionException.INTRINSIC_GAS_TOO_LOW,
    ),
  );

transition
  .blockchainTest("new_gas_limit_can_be_lower")
  .description("With one address the new intrinsic gas is the lower, so a gas limit at it is valid only from the fork.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/rejected_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/accepted_after_fork",
  ])
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), accessList: [{ address: 0xabcd }] };
    return validFromFork({ ...tx, gasLimit: upfrontGas(tx).least }, TransactionException.INTRINSIC_GAS_TOO_LOW);
  });
