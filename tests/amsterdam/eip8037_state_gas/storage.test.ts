import { Op } from "evmfill";
import { range } from "../../helpers/index.js";
import { BORROWING_CALLS, everyReservoir, STATE_CHANGES, tests } from "./cases.js";
import { alone, blockOf, metered, priced, running } from "./metered.js";
import { NEW_ACCOUNT_GAS, NEW_SLOT_GAS } from "./spec.js";
import {
  ENDINGS,
  FAILURES,
  frameGas,
  inCall,
  inCreation,
  inOrder,
  newSlot,
  newSlots,
  spend,
  unsetSlot,
  write,
  writes,
} from "./work.js";

everyReservoir
  .stateTest("set_and_unset")
  .description("A slot that started at zero is paid for while it is not zero, and refilled when it is zero again.")
  .validBefore("EIP3298")
  .parametrize(
    "values",
    [
      [1, 0],
      [1, 2],
      [1, 1],
      [1, 2, 0],
      [1, 0, 0],
      [1, 0, 1],
      [1, 0, 1, 0],
    ],
    { ids: (values) => values.join("_") },
  )
  .define(({ pre, reservoir, values }) => metered(pre, writes(0, values), reservoir.of(NEW_SLOT_GAS)));

tests
  .stateTest("old_slot_has_no_state_gas")
  .description("A slot that was not zero at the start neither pays nor refills state gas.")
  .validBefore("EIP3298")
  .parametrize("values", [[0], [2], [0, 1], [0, 2], [2, 0]], { ids: (values) => values.join("_") })
  .define(({ pre, values }) => metered(pre, inOrder(newSlot(1), writes(1, values))));

tests
  .stateTest("refill_goes_to_gas_left_first")
  .description("A refill repays what was taken from the gas left, and only then the reservoir.")
  .parametrize("spilled", [1, NEW_SLOT_GAS - 1, NEW_SLOT_GAS, NEW_SLOT_GAS + 1])
  .parametrize("key", [1, 2])
  .define(({ pre, spilled, key }) => metered(pre, inOrder(newSlots(2), unsetSlot(key)), 2 * NEW_SLOT_GAS - spilled));

everyReservoir
  .stateTest("refill_pays_for_other_state")
  .description("The gas of a slot that was taken back pays for any other state.")
  .parametrize("change", STATE_CHANGES)
  .define(({ pre, reservoir, change }) =>
    metered(pre, inOrder(writes(0, [1, 0], 1), change.make(pre)), reservoir.of(NEW_SLOT_GAS)),
  );

tests
  .stateTest("refill_is_spendable_at_once")
  .description("State gas that returns to the gas left can be spent on execution, to the last unit.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const body = inOrder(writes(0, [1, 0]), spend(NEW_SLOT_GAS + 3_000 + excess));
    return metered(pre, inCall(pre, body, { gas: frameGas(body) - excess, halts: excess > 0 }));
  });

tests
  .stateTest("refill_does_not_fund_its_own_write")
  .description("The SSTORE that takes a slot back needs more than the stipend before it is refilled.")
  .validBefore("EIP3298")
  .parametrize("gasLeft", [2_300, 2_301])
  .define(({ pre, gasLeft }) => {
    const gas = frameGas(newSlot()) + NEW_SLOT_GAS + 2 * 3 + gasLeft;
    return metered(pre, inCall(pre, writes(0, [1, 0]), { gas, halts: gasLeft === 2_300 }));
  });

const borrowing = everyReservoir.parametrize("opcode", BORROWING_CALLS);

// In the next tests, gas that a callee refills goes on to repay its caller's gas left: see docs/forks.md.
borrowing
  .stateTest("callee_unsets_callers_slot")
  .description("A callee refills a slot that its caller paid for, unless it fails.")
  .validBefore("EIP3298")
  .parametrize("ending", ENDINGS)
  .define(({ pre, reservoir, opcode, ending }) =>
    metered(pre, inOrder(newSlot(), inCall(pre, unsetSlot(), { opcode, ending })), reservoir.of(NEW_SLOT_GAS)),
  );

borrowing
  .stateTest("caller_unsets_callees_slot")
  .description("A caller inherits what its callee spilled, so that a refill returns to its gas left.")
  .validBefore("EIP3298")
  .define(({ pre, reservoir, opcode }) =>
    metered(pre, inOrder(inCall(pre, newSlot(), { opcode }), unsetSlot()), reservoir.of(NEW_SLOT_GAS)),
  );

borrowing
  .stateTest("sibling_unsets_slot")
  .description("One callee refills the slot that another paid for, unless it fails.")
  .validBefore("EIP3298")
  .parametrize("ending", ENDINGS)
  .define(({ pre, reservoir, opcode, ending }) =>
    metered(
      pre,
      inOrder(inCall(pre, newSlot(), { opcode }), inCall(pre, unsetSlot(), { opcode, ending })),
      reservoir.of(NEW_SLOT_GAS),
    ),
  );

tests
  .stateTest("spill_is_repaid_once")
  .description("Once a callee's refill has repaid what spilled, the next refill goes to the reservoir.")
  .validBefore("EIP3298")
  .parametrize("refilledBy", ["caller", "callee"] as const)
  .define(({ pre, refilledBy }) => {
    const inCallee = (key: number) => inCall(pre, unsetSlot(key), { opcode: Op.DELEGATECALL });
    return metered(
      pre,
      inOrder(newSlots(2), inCallee(2), refilledBy === "caller" ? unsetSlot(1) : inCallee(1)),
      NEW_SLOT_GAS,
    );
  });

everyReservoir
  .stateTest("failure_after_repayment")
  .description("A frame that fails after a callee's refill has repaid it does not get that gas a second time.")
  .parametrize("ending", FAILURES)
  .define(({ pre, reservoir, ending }) => {
    const repaid = inOrder(newSlot(), inCall(pre, unsetSlot(), { opcode: Op.DELEGATECALL }));
    return metered(pre, inOrder(inCall(pre, repaid, { ending }), newSlot()), reservoir.of(NEW_SLOT_GAS));
  });

everyReservoir
  .stateTest("refill_passes_through_middle_frame")
  .description("A refill from two calls down reaches the frame that paid, unless the frame between them fails.")
  .validBefore("EIP3298")
  .parametrize("ending", ENDINGS)
  .define(({ pre, reservoir, ending }) => {
    const opcode = Op.DELEGATECALL;
    const middle = inCall(pre, inCall(pre, unsetSlot(), { opcode }), { opcode, ending });
    return metered(pre, inOrder(newSlot(), middle), reservoir.of(NEW_SLOT_GAS));
  });

everyReservoir
  .stateTest("callee_spends_callers_refill")
  .description("A callee that unsets its caller's slot can pay for another with that, and a failure undoes both.")
  .parametrize("ending", ENDINGS)
  .define(({ pre, reservoir, ending }) => {
    const swap = inCall(pre, inOrder(unsetSlot(), newSlot(1)), { opcode: Op.DELEGATECALL, ending, gas: 20_000 });
    return metered(pre, inOrder(newSlot(), swap), reservoir.of(NEW_SLOT_GAS));
  });

tests
  .stateTest("callers_refill_is_no_execution_gas")
  .description("A callee that spilled nothing gets its caller's refill as reservoir, and cannot execute on it.")
  .validBefore("EIP3298")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const body = inOrder(unsetSlot(), spend(3_000 + excess));
    const frame = { opcode: Op.DELEGATECALL, gas: frameGas(body) - excess, halts: excess > 0 };
    return metered(pre, inOrder(newSlot(), inCall(pre, body, frame)));
  });

everyReservoir
  .stateTest("failure_after_refill")
  .description("A frame that sets a slot, unsets it and then fails is not refilled twice.")
  .parametrize("ending", FAILURES)
  .define(({ pre, reservoir, ending }) =>
    metered(pre, inOrder(newSlot(), inCall(pre, writes(0, [1, 0]), { ending })), reservoir.of(2 * NEW_SLOT_GAS)),
  );

everyReservoir
  .stateTest("slot_is_new_again_after_failure")
  .description("A slot whose first write was undone is paid for by the next.")
  .parametrize("ending", FAILURES)
  .define(({ pre, reservoir, ending }) =>
    metered(
      pre,
      inOrder(inCall(pre, newSlot(), { opcode: Op.DELEGATECALL, ending }), newSlot()),
      reservoir.of(NEW_SLOT_GAS),
    ),
  );

everyReservoir
  .stateTest("initcode_unsets_slot")
  .description("Init code that takes its slot back pays for its account alone.")
  .withAllCreateOpcodes()
  .define(({ pre, reservoir, createOpcode: opcode }) =>
    metered(pre, inCreation(writes(0, [1, 0]), { opcode }), reservoir.of(NEW_ACCOUNT_GAS + NEW_SLOT_GAS)),
  );

tests
  .stateTest("refills_have_no_cap")
  .description("Refills come back in full, far beyond the fifth that caps a refund.")
  .validBefore("EIP3298")
  .define(({ pre }) => alone(running(pre, inOrder(newSlots(20), ...range(1, 20).map((key) => unsetSlot(key))))));

tests
  .blockchainTest("next_transaction_sees_new_original")
  .description("A slot is new or old by its value at the start of the transaction, not of the block.")
  .validBefore("EIP3298")
  .parametrize("original", [0, 1])
  .define(({ pre, original }) => {
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.CALLDATASIZE), storage: { 0: original } });
    const steps = [1 - original, original].map((value) => {
      const { execution, state, refund } = write(value, { original: 1 - value });
      return priced(pre, { to, data: new Uint8Array(value) }, { execution: execution - 1, state, refund });
    });
    return { blocks: [blockOf(...steps)], post: { [to]: { storage: { 0: original } } } };
  });
