import { expectWord, Op, probe } from "evmfill";
import { PUSH_GAS, returning } from "../../helpers/index.js";
import { allButOne64th } from "../../tangerine_whistle/eip150_io_gas/spec.js";
import { CALL_COST } from "../eip2780_intrinsic_gas/spec.js";
import { CALL_STIPEND, COLD_ACCOUNT_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { everyReservoir, STATE_CHANGES, tests } from "./cases.js";
import { alone, metered, running } from "./metered.js";
import { NEW_ACCOUNT_GAS, NEW_SLOT_GAS, spill, TX_MAX_GAS_LIMIT } from "./spec.js";
import {
  bequeathToNewAccount,
  frameGas,
  fundNewAccount,
  inCall,
  inCreation,
  inOrder,
  NOTHING,
  newSlot,
  newSlots,
  spend,
  work,
  write,
} from "./work.js";

tests
  .stateTest("split_at_cap")
  .description("GAS shows the gas limit up to the cap, and never the reservoir above it.")
  .parametrize("aboveCap", [-1, 0, 1])
  .define(({ pre, aboveCap }) =>
    probe(pre, expectWord(Op.GAS, TX_MAX_GAS_LIMIT + Math.min(aboveCap, 0) - CALL_COST - 2), {
      tx: { gasLimit: TX_MAX_GAS_LIMIT + aboveCap },
    }),
  );

tests
  .stateTest("intrinsic_gas_spares_reservoir")
  .description("Each part of the intrinsic gas comes out of the gas left, and leaves the reservoir whole.")
  .parametrize(
    "tx",
    [{ data: "0x0001" }, { value: 1 }, { accessList: [{ address: 0xabcd, storageKeys: [1] }] }] as const,
    { ids: ["data", "value", "access_list"] },
  )
  .define(({ pre, tx }) => metered(pre, newSlot(), NEW_SLOT_GAS, tx));

tests
  .stateTest("reservoir_pays_first")
  .description("State is paid from the reservoir, and from the gas left as far as that falls short.")
  .checklist("gas_cost_changes/test/gas_updates_measurement")
  .parametrize("change", STATE_CHANGES)
  .parametrize("reservoir", ["none", "one", "one_short", "exact", "one_over"] as const)
  .define(({ pre, change, reservoir }) => {
    const body = change.make(pre);
    const sizes = { none: 0, one: 1, one_short: body.state - 1, exact: body.state, one_over: body.state + 1 };
    return metered(pre, body, sizes[reservoir]);
  });

tests
  .stateTest("second_charge_finds_the_rest")
  .description("A charge gets only what an earlier one has left of the reservoir.")
  .parametrize("change", STATE_CHANGES)
  .define(({ pre, change }) => metered(pre, inOrder(newSlot(1), change.make(pre)), NEW_SLOT_GAS + 500));

/** The instructions that charge state gas, with the gas that each needs on top of what it uses. */
const CHARGES = [
  { name: "SSTORE", make: () => newSlot(), deposit: 0 },
  { name: "CALL", make: fundNewAccount, deposit: CALL_STIPEND },
  { name: "CREATE", make: () => inCreation(NOTHING), deposit: 0 },
  { name: "CREATE2", make: () => inCreation(NOTHING, { opcode: Op.CREATE2 }), deposit: 0 },
  { name: "SELFDESTRUCT", make: bequeathToNewAccount, deposit: 0 },
];

everyReservoir
  .stateTest("exact_gas_in_call")
  .description("A frame needs its execution gas and what the reservoir lacks, and halts with one gas less.")
  .checklist("gas_cost_changes/test/out_of_gas")
  .parametrize("charge", CHARGES)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, reservoir, charge, shortfall }) => {
    const body = charge.make(pre.nonexistentAccount());
    const size = reservoir.of(body.state);
    const gas = frameGas(body) + charge.deposit + spill(body.state, size) - shortfall;
    return metered(pre, inCall(pre, body, { gas, halts: shortfall > 0 }), size);
  });

tests
  .stateTest("exact_gas_limit")
  .description("A gas limit below the cap must cover both kinds of gas to the last unit.")
  .parametrize("charge", CHARGES)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, charge, shortfall }) => {
    const body = charge.make(pre.nonexistentAccount());
    const gasLimit = CALL_COST + frameGas(body) + charge.deposit + body.state - shortfall;
    return alone(running(pre, body, { tx: { gasLimit }, halts: shortfall > 0 }));
  });

tests
  .stateTest("reservoir_pays_no_execution")
  .description("Execution ends at the cap, however much the reservoir holds.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const burn = inCall(pre, NOTHING, { ending: "halt", gas: 16_400_000 });
    const rest = spend(TX_MAX_GAS_LIMIT - CALL_COST - burn.execution - newSlot().execution + excess);
    return alone(running(pre, inOrder(newSlot(), burn, rest), { reservoir: 1_000_000, halts: excess > 0 }));
  });

tests
  .stateTest("state_gas_beyond_cap")
  .description("A transaction may use more state gas than the cap, but only from a reservoir.")
  .parametrize("hasReservoir", [false, true])
  .define(({ pre, hasReservoir }) => {
    const body = newSlots(Math.ceil(TX_MAX_GAS_LIMIT / NEW_SLOT_GAS));
    return alone(running(pre, body, { reservoir: hasReservoir ? body.state : 0, halts: !hasReservoir }));
  });

tests
  .stateTest("call_forwards_no_share_of_reservoir")
  .description("A callee's GAS is all but a 64th of its caller's gas left, whatever the reservoir holds.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode }) => {
    const call = callOpcode({ gas: 2 ** 32, address: pre.deployContract({ code: returning(Op.GAS) }), retSize: 32 });
    const left = TX_MAX_GAS_LIMIT - CALL_COST - call.maxStackHeight * PUSH_GAS - COLD_ACCOUNT_ACCESS - 3;
    return probe(pre, [call, expectWord(Op.MLOAD(0), allButOne64th(left) - 2)], {
      tx: { stateGasReservoir: 10 * NEW_ACCOUNT_GAS },
    });
  });

tests
  .stateTest("whole_reservoir_goes_down")
  .description("A frame three calls deep has all of the reservoir, with no 64th kept back.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE, Op.DELEGATECALL])
  .define(({ pre, opcode }) => {
    const innermost = inCall(pre, newSlot(), { opcode, gas: frameGas(newSlot()) });
    return metered(pre, inCall(pre, inCall(pre, innermost, { opcode }), { opcode }), NEW_SLOT_GAS);
  });

tests
  .stateTest("stipend_check_ignores_reservoir")
  .description("SSTORE needs more than the stipend in the gas left, and the reservoir does not count.")
  .parametrize("gasLeft", [CALL_STIPEND, CALL_STIPEND + 1])
  .define(({ pre, gasLeft }) => {
    const body = write(1, { original: 1 });
    return metered(
      pre,
      inCall(pre, body, { gas: 2 * PUSH_GAS + gasLeft, halts: gasLeft <= CALL_STIPEND }),
      NEW_SLOT_GAS,
    );
  });

tests
  .stateTest("precompile_cannot_use_reservoir")
  .description("A precompile that is one gas short fails beside a full reservoir, and leaves it whole.")
  .validBefore("EIP3298")
  .withAllCallOpcodes()
  .parametrize("shortfall", [0, 1])
  .define(({ pre, callOpcode, shortfall }) => {
    const identityGas = 15;
    const call = callOpcode({ gas: identityGas - shortfall, address: 4 });
    const succeeded = write(1 - shortfall, { key: 1, original: 2 });
    const execution = (call.maxStackHeight - 1) * PUSH_GAS + 100 + identityGas - shortfall + succeeded.execution;
    return metered(pre, inOrder(work(Op.SSTORE(1, call), { ...succeeded, execution }), newSlot()), NEW_SLOT_GAS);
  });

tests
  .stateTest("transient_storage_and_logs_are_no_state")
  .description("Transient storage and logs cost execution gas alone.")
  .parametrize(
    "body",
    [work(Op.TSTORE(0, 1), { execution: 2 * PUSH_GAS + 100 }), work(Op.LOG0(0, 0), { execution: 2 * PUSH_GAS + 375 })],
    { ids: ["TSTORE", "LOG0"] },
  )
  .define(({ pre, body }) => metered(pre, body, NEW_SLOT_GAS));
