import { expectExactGas, expectWord, gasOf, Macros, Op, probe } from "evmfill";
import { PUSH_GAS, resultOf, returning } from "../../helpers/index.js";
import { CALL_COST, upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { WRITING_CALLS } from "../eip8037_state_gas/cases.js";
import { alone, blockOf, priced, repricedAtFork, running } from "../eip8037_state_gas/metered.js";
import { NEW_SLOT_GAS } from "../eip8037_state_gas/spec.js";
import {
  BALLAST_WORK,
  clearSlot,
  FAILURES,
  inCall,
  inCreation,
  inOrder,
  spend,
  work,
  write,
  writes,
} from "../eip8037_state_gas/work.js";
import { COLD_STORAGE_ACCESS, eip8038, STORAGE_CLEAR_REFUND, STORAGE_WRITE, WARM_ACCESS } from "./spec.js";

const tests = eip8038.validFrom("Amsterdam");

tests
  .stateTest("sstore_table")
  .description("The last write of each row of the EIP's table has the execution gas that the table gives.")
  .checklist("gas_cost_changes/test/gas_updates_measurement")
  .parametrize(["original", "current", "value", "isWarm", "gas"], [
    [0, 0, 1, false, COLD_STORAGE_ACCESS + STORAGE_WRITE],
    [0, 0, 1, true, WARM_ACCESS + STORAGE_WRITE],
    [1, 1, 2, false, COLD_STORAGE_ACCESS + STORAGE_WRITE],
    [1, 1, 2, true, WARM_ACCESS + STORAGE_WRITE],
    [1, 1, 0, false, COLD_STORAGE_ACCESS + STORAGE_WRITE],
    [1, 1, 0, true, WARM_ACCESS + STORAGE_WRITE],
    [0, 1, 0, true, WARM_ACCESS],
    [0, 1, 2, true, WARM_ACCESS],
    [1, 2, 1, true, WARM_ACCESS],
    [1, 2, 0, true, WARM_ACCESS],
    [1, 0, 1, true, WARM_ACCESS],
    [1, 0, 2, true, WARM_ACCESS],
    [1, 2, 3, true, WARM_ACCESS],
  ] as const)
  .define(({ pre, original, current, value, isWarm, gas }) => {
    const code = [isWarm ? Op.SSTORE(0, current) : [], returning(gasOf(Op.SSTORE(0, value)))];
    const writer = pre.deployContract({ code, storage: { 0: original } });
    return probe(pre, expectWord(resultOf(writer), gas), {
      tx: { stateGasReservoir: 2 * NEW_SLOT_GAS },
      post: { [writer]: { storage: { 0: value } } },
    });
  });

tests
  .stateTest("net_cost_of_many_writes")
  .description("However often a slot is written, it pays for one write if it ends changed, and for none if not.")
  .validBefore("EIP3298")
  .parametrize(
    ["original", "values", "netCost"],
    [
      [0, [1, 0, 1, 0], 0],
      [0, [1, 0, 2, 3], STORAGE_WRITE],
      [1, [0, 1, 0, 1], 0],
      [1, [2, 1, 2, 1], 0],
      [1, [2, 0, 3, 1], 0],
      [1, [0, 2, 0, 2], STORAGE_WRITE],
      [1, [0, 2, 0, 0], STORAGE_WRITE - STORAGE_CLEAR_REFUND],
      [1, [2, 1, 3, 0], STORAGE_WRITE - STORAGE_CLEAR_REFUND],
    ] as const,
    { ids: ([original, values]) => [original, ...values].join("_to_") },
  )
  .define(({ pre, original, values, netCost }) => {
    const to = pre.deployContract({
      code: [BALLAST_WORK.code, values.map((value) => Op.SSTORE(0, value))],
      storage: { 0: original },
    });
    const accesses = COLD_STORAGE_ACCESS + 3 * WARM_ACCESS + 8 * PUSH_GAS;
    const gasUsed =
      CALL_COST + BALLAST_WORK.execution + accesses + netCost + (original === 0 && values[3] !== 0 ? NEW_SLOT_GAS : 0);
    return {
      tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } },
      post: { [to]: { storage: { 0: values[3] } } },
    };
  });

tests
  .stateTest("sstore_exact_gas")
  .description("The first change of a slot needs its access and the write, and the reservoir pays for neither.")
  .checklist("gas_cost_changes/test/out_of_gas")
  .parametrize(
    ["original", "value"],
    [
      [0, 1],
      [1, 2],
      [1, 0],
    ],
  )
  .parametrize("isListed", [false, true])
  .define(({ pre, original, value, isListed }) => {
    const address = pre.deployContract({ code: Op.SSTORE(0, value), storage: { 0: original } });
    return probe(
      pre,
      expectExactGas(address, 2 * PUSH_GAS + (isListed ? WARM_ACCESS : COLD_STORAGE_ACCESS) + STORAGE_WRITE),
      {
        tx: { stateGasReservoir: 2 * NEW_SLOT_GAS, ...(isListed && { accessList: [{ address, storageKeys: [0] }] }) },
        post: { [address]: { storage: { 0: value } } },
      },
    );
  });

tests
  .stateTest("write_of_same_value")
  .description("A write that changes nothing pays for the access alone, and warms the slot.")
  .parametrize("value", [0, 1])
  .define(({ pre, value }) => alone(running(pre, writes(value, [value, value]))));

tests
  .stateTest("sload_and_sstore_share_warmth")
  .description("A slot that was read is warm for a write, one that was written is warm for a read, and no other is.")
  .parametrize("first", ["SLOAD", "SSTORE"] as const)
  .define(({ pre, first }) => {
    const read = (key: number, gas: number) => work(Op.SLOAD(key), { execution: PUSH_GAS + gas });
    const steps =
      first === "SLOAD"
        ? [read(0, COLD_STORAGE_ACCESS), write(2, { original: 1, isWarm: true })]
        : [write(2, { original: 1 }), read(0, WARM_ACCESS)];
    return alone(running(pre, inOrder(...steps, read(1, COLD_STORAGE_ACCESS))));
  });

tests
  .stateTest("sload_exact_gas")
  .description("A read of a slot runs on exactly its access, cold or listed.")
  .parametrize("isListed", [false, true])
  .define(({ pre, isListed }) => {
    const address = pre.deployContract({ code: Op.SLOAD(0) });
    return probe(pre, expectExactGas(address, PUSH_GAS + (isListed ? WARM_ACCESS : COLD_STORAGE_ACCESS)), {
      tx: { stateGasReservoir: NEW_SLOT_GAS, accessList: [{ address, storageKeys: [isListed ? 0 : 1] }] },
    });
  });

const REFUNDS = [
  { name: "clear", body: clearSlot() },
  { name: "restore", body: writes(1, [2, 1]) },
  { name: "unset", body: writes(0, [1, 0]) },
];
const everyRefund = tests.parametrize("refund", REFUNDS);

everyRefund
  .stateTest("refund_at_its_cap")
  .description("A refund is paid in full up to a fifth of the gas used, and no further.")
  .validBefore("EIP3298")
  .checklist("gas_refunds_changes/test/refund_calculation")
  .checklist("gas_refunds_changes/test/refund_calculation", { eip: 7778 })
  .parametrize("aboveCap", [-1, 0, 1])
  .define(({ pre, refund: { body }, aboveCap }) =>
    alone(running(pre, inOrder(body, spend(5 * (body.refund - aboveCap) - CALL_COST - body.execution)))),
  );

everyRefund
  .stateTest("refund_of_failed_call")
  .description("A call that fails earns no refund, and leaves that of its caller.")
  .validBefore("EIP3298")
  .checklist("gas_refunds_changes/test/exceptional_abort/revertable")
  .checklist("gas_refunds_changes/test/exceptional_abort/revertable", { eip: 7778 })
  .parametrize("failure", ["revert", "invalid_opcode", "out_of_gas", "revert_of_caller"] as const)
  .define(({ pre, refund: { body }, failure }) => {
    const failed = {
      revert: () => inCall(pre, body, { ending: "revert" }),
      invalid_opcode: () => inCall(pre, body, { ending: "halt" }),
      out_of_gas: () => inCall(pre, inOrder(body, work(Macros.OOG)), { halts: true }),
      revert_of_caller: () => inCall(pre, inCall(pre, body), { ending: "revert" }),
    }[failure]();
    return alone(running(pre, inOrder(BALLAST_WORK, clearSlot(), failed)));
  });

everyRefund
  .stateTest("refund_of_failed_transaction")
  .description("A transaction that fails earns no refund.")
  .parametrize("ending", FAILURES)
  .define(({ pre, refund: { body }, ending }) => alone(running(pre, body, { ending })));

everyRefund
  .stateTest("refund_from_any_frame")
  .description("A refund counts when it is earned in a call, in borrowed code or in a delegate's code.")
  .validBefore("EIP3298")
  .parametrize("frame", WRITING_CALLS)
  .define(({ pre, refund: { body }, frame }) => alone(running(pre, inOrder(BALLAST_WORK, inCall(pre, body, frame)))));

tests
  .stateTest("refund_from_initcode")
  .description("Init code earns the refund of a write that it undoes, unless it reverts.")
  .withAllCreateOpcodes()
  .parametrize("ending", ["success", "revert"] as const)
  .define(({ pre, createOpcode: opcode, ending }) =>
    alone(running(pre, inCreation(writes(0, [1, 0]), { opcode, ending }))),
  );

everyRefund
  .stateTest("refund_stops_at_floor")
  .description("A refund takes the gas used down to the calldata floor, and no further.")
  .validBefore("EIP3298")
  .checklist("gas_refunds_changes/test/cross_functional/calldata_cost")
  .parametrize("aboveFloor", [-1, 0, 1])
  .define(({ pre, refund: { body }, aboveFloor }) => {
    const tx = { data: new Uint8Array(1_000) };
    const { intrinsic, floor } = upfrontGas(tx);
    return alone(
      running(pre, inOrder(body, spend(floor + aboveFloor + body.refund - intrinsic - body.execution)), { tx }),
    );
  });

tests
  .blockchainTest("write_is_paid_in_each_transaction")
  .description(
    "A transaction that restores a slot's value from before the block pays for a write, and earns no refund.",
  )
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.CALLVALUE), storage: { 0: 1 } });
    const step = (value: number) =>
      priced(pre, { to, value }, { execution: 2 + PUSH_GAS + COLD_STORAGE_ACCESS + STORAGE_WRITE });
    return { blocks: [blockOf(step(2), step(1))], post: { [to]: { storage: { 0: 1 } } } };
  });

eip8038
  .blockchainTest("writes_are_repriced")
  .description("Writes and their refunds have the prices of EIP-3529 up to the fork, and the new ones from it.")
  .checklist("gas_cost_changes/test/fork_transition")
  .validAtTransitionTo("Amsterdam")
  .parametrize(
    ["values", "before"],
    [
      [[2], 5_006],
      [[0], 5_006 - 4_800],
      [[2, 1], 5_112 - 2_800],
    ] as const,
    { ids: ["change", "clear", "restore"] },
  )
  .define(({ pre, values, before }) =>
    repricedAtFork(
      () => running(pre, inOrder(BALLAST_WORK, writes(1, values))),
      21_000 + BALLAST_WORK.execution + before,
    ),
  );
