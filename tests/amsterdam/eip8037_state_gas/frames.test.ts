import { Op, type Pre } from "evmfill";
import { everyReservoir, HALTS, STATE_CHANGES, tests, WRITING_CALLS } from "./cases.js";
import { alone, ENTRIES, metered, running } from "./metered.js";
import { NEW_ACCOUNT_GAS, NEW_SLOT_GAS } from "./spec.js";
import {
  bequeathToNewAccount,
  ENDINGS,
  end,
  FAILURES,
  inCall,
  inCreation,
  inHaltingCreation,
  inOrder,
  newSlot,
  work,
} from "./work.js";

const everyChange = everyReservoir.parametrize("change", STATE_CHANGES);
const everyCall = everyChange.parametrize("frame", WRITING_CALLS);

everyCall
  .stateTest("call_succeeds")
  .description("The state gas of a call that succeeds stays spent, from the reservoir first.")
  .define(({ pre, reservoir, change, frame }) => {
    const body = change.make(pre);
    return metered(pre, inCall(pre, body, frame), reservoir.of(body.state));
  });

everyCall
  .stateTest("call_reverts")
  .description("A call that reverts gives its state gas back to where it came from.")
  .define(({ pre, reservoir, change, frame }) => {
    const body = change.make(pre);
    return metered(pre, inCall(pre, body, { ...frame, ending: "revert" }), reservoir.of(body.state));
  });

everyCall
  .stateTest("call_halts")
  .description("A call that halts gives back what it took from the reservoir, and burns what it took from its gas.")
  .define(({ pre, reservoir, change, frame }) => {
    const body = change.make(pre);
    return metered(pre, inCall(pre, body, { ...frame, ending: "halt" }), reservoir.of(body.state));
  });

everyChange
  .stateTest("initcode_succeeds")
  .description("Init code pays for its own state on top of its account, from the same reservoir.")
  .withAllCreateOpcodes()
  .define(({ pre, reservoir, change, createOpcode: opcode }) => {
    const creation = inCreation(change.make(pre), { opcode });
    return metered(pre, creation, reservoir.of(creation.state));
  });

everyChange
  .stateTest("initcode_reverts")
  .description("Init code that reverts gives back the state gas of its work and of its account.")
  .withAllCreateOpcodes()
  .define(({ pre, reservoir, change, createOpcode: opcode }) => {
    const body = change.make(pre);
    return metered(pre, inCreation(body, { opcode, ending: "revert" }), reservoir.of(NEW_ACCOUNT_GAS + body.state));
  });

everyChange
  .stateTest("initcode_halts")
  .description("Init code that halts burns its own spilled state gas, but not what its creator paid for the account.")
  .withAllCreateOpcodes()
  .define(({ pre, reservoir, change, createOpcode: opcode }) => {
    const body = inOrder(change.make(pre), end("halt"));
    const size = reservoir.of(NEW_ACCOUNT_GAS + body.state);
    return metered(pre, inHaltingCreation(pre, body, { opcode, reservoir: size, gas: 2_000_000 }), size);
  });

everyChange
  .stateTest("transaction_fails")
  .description("A transaction that fails pays no state gas, and keeps its reservoir even when it halts.")
  .parametrize("entry", ENTRIES)
  .parametrize("ending", FAILURES)
  .define(({ pre, reservoir, change, entry, ending }) => {
    const body = change.make(pre);
    const size = reservoir.of(body.state + (entry === "creation" ? NEW_ACCOUNT_GAS : 0));
    return alone(running(pre, body, { entry, ending, reservoir: size }));
  });

tests
  .stateTest("first_frame_of_other_transactions")
  .description("A recipient's delegate and a transaction's init code pay state gas as a contract does.")
  .parametrize("change", STATE_CHANGES)
  .parametrize("entry", ["delegated", "creation"] as const)
  .define(({ pre, change, entry }) => alone(running(pre, change.make(pre), { entry, reservoir: NEW_SLOT_GAS / 2 })));

everyChange
  .stateTest("caller_fails_after_callee_succeeds")
  .description("A frame that fails also gives back the state gas of the calls that it made.")
  .parametrize("ending", FAILURES)
  .define(({ pre, reservoir, change, ending }) => {
    const body = change.make(pre);
    return metered(pre, inCall(pre, inCall(pre, body), { ending }), reservoir.of(body.state));
  });

everyReservoir
  .stateTest("failure_spares_callers_charge")
  .description("A callee that fails refills its own state gas, and not what its caller had paid before.")
  .parametrize("ending", FAILURES)
  .parametrize("frame", WRITING_CALLS)
  .define(({ pre, reservoir, ending, frame }) =>
    metered(pre, inOrder(newSlot(1), inCall(pre, newSlot(2), { ...frame, ending })), reservoir.of(2 * NEW_SLOT_GAS)),
  );

everyReservoir
  .stateTest("failures_nest")
  .description("State gas is refilled once when a frame and its callee both fail.")
  .parametrize("inner", FAILURES)
  .parametrize("outer", FAILURES)
  .define(({ pre, reservoir, inner, outer }) => {
    const callee = inCall(pre, newSlot(), { ending: inner, gas: 300_000 });
    return metered(
      pre,
      inCall(pre, inOrder(newSlot(), callee, newSlot(1)), { ending: outer }),
      reservoir.of(3 * NEW_SLOT_GAS),
    );
  });

tests
  .stateTest("refilled_reservoir_serves_sibling")
  .description("What a failed call gives back to the reservoir pays for the state of the next call.")
  .parametrize("change", STATE_CHANGES)
  .parametrize("ending", FAILURES)
  .define(({ pre, change, ending }) => {
    const [first, second] = [change.make(pre), change.make(pre)];
    return metered(pre, inOrder(inCall(pre, first, { ending }), inCall(pre, second)), first.state);
  });

everyReservoir
  .stateTest("every_halt_refills")
  .description("Each kind of halt restores the reservoir, and burns the rest.")
  .parametrize("halt", HALTS)
  .define(({ pre, reservoir, halt }) =>
    metered(pre, inCall(pre, inOrder(newSlot(), work(halt.code)), { halts: true }), reservoir.of(NEW_SLOT_GAS)),
  );

tests
  .stateTest("static_call_pays_no_state_gas")
  .description("An attempt to make state in a static call halts, and leaves the reservoir whole for its caller.")
  .parametrize("change", [
    ...STATE_CHANGES.slice(0, 4),
    { name: "selfdestruct", make: (pre: Pre) => bequeathToNewAccount(pre.nonexistentAccount()) },
  ])
  .define(({ pre, change }) => {
    const attempt = inCall(pre, change.make(pre), { opcode: Op.STATICCALL, halts: true });
    return metered(pre, inOrder(attempt, newSlot()), NEW_ACCOUNT_GAS);
  });

tests
  .stateTest("idle_call_hands_reservoir_back")
  .description("A call that makes no state returns the reservoir as it got it, however it ends.")
  .withAllCallOpcodes()
  .parametrize("ending", ENDINGS)
  .define(({ pre, callOpcode: opcode, ending }) =>
    metered(
      pre,
      inOrder(inCall(pre, work(Op.JUMPDEST, { execution: 1 }), { opcode, ending }), newSlot()),
      NEW_SLOT_GAS,
    ),
  );

everyReservoir
  .stateTest("value_call_with_state")
  .description("The stipend of a call with value is execution gas: it comes back or burns with the rest.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE])
  .parametrize("ending", ENDINGS)
  .define(({ pre, reservoir, opcode, ending }) =>
    metered(pre, inCall(pre, newSlot(), { opcode, ending, value: 1 }), reservoir.of(NEW_SLOT_GAS)),
  );
