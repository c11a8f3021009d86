import { bytecode, type Fork, Op } from "evmfill";
import { alone, running } from "../../amsterdam/eip8037_state_gas/metered.js";
import { BALLAST_WORK, inOrder, writes as writesInTurn } from "../../amsterdam/eip8037_state_gas/work.js";
import { sstoreCost } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import { BALLAST, meteredWrites, PUSH_GAS, range, storageWritesId, submit } from "../../helpers/index.js";
import {
  CASES_AFTER,
  CASES_BEFORE,
  eip3529,
  MAX_REFUND_QUOTIENT,
  SELFDESTRUCT_REFUND_BEFORE,
  writeCost,
} from "./spec.js";

const { stateTest } = eip3529.validFrom("Berlin");

/** One write to a warm slot. EIP-8038 keeps the rules, with other numbers and with state gas. */
function writeCostOn(fork: Fork) {
  return (original: number, current: number, value: number) => {
    if (!fork.isEipEnabled("EIP8038")) return { ...writeCost(original, current, value), state: 0 };
    const { execution, ...rest } = sstoreCost(original, current, value);
    return { gas: execution, ...rest };
  };
}

stateTest("test_cases")
  .description("Gas and refunds are those of the EIP's tables, before it and with it, and EIP-8038 reprices each row.")
  .validBefore("EIP3298")
  .parametrizeByFork("writes", (fork) => (fork.gte("London") ? CASES_AFTER : CASES_BEFORE), {
    ids: storageWritesId,
  })
  .define(({ pre, fork, writes }) => {
    if (!fork.isEipEnabled("EIP8038")) return meteredWrites(pre, writes, { isWarm: true });
    return alone(running(pre, inOrder(BALLAST_WORK, writesInTurn(writes.original, writes.values))));
  });

eip3529
  .stateTest("refund_cap")
  .description("A refund is at most a fifth of the gas used, where it was a half.")
  .validBefore("EIP3298")
  .validFrom("Berlin")
  .define(({ pre, fork }) => {
    const slots = range(1, 10);
    const code = bytecode(slots.map((key) => Op.SSTORE({ key, value: 0, originalValue: 1, newValue: 0 })));
    const to = pre.deployContract({ code, storage: Object.fromEntries(slots.map((slot) => [slot, 1])) });
    const gas = fork.transactionIntrinsicCostCalculator()() + code.gasCost(fork);
    const refund = Math.floor(gas / (fork.gte("London") ? MAX_REFUND_QUOTIENT : 2));
    return {
      tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed: gas - refund } },
      post: { [to]: { storage: {} } },
    };
  });

eip3529
  .stateTest("selfdestruct_refund")
  .description("SELFDESTRUCT refunds nothing, where it refunded 24,000 gas.")
  .define(({ pre, fork }) => {
    const code = Op.SELFDESTRUCT({ address: Op.ORIGIN, addressWarm: true });
    const gas = fork.transactionIntrinsicCostCalculator()() + BALLAST.gas + code.gasCost(fork);
    return submit(pre, {
      to: pre.deployContract({ code: [BALLAST.code, code] }),
      expectedReceipt: { gasUsed: gas - (fork.gte("London") ? 0 : SELFDESTRUCT_REFUND_BEFORE) },
    });
  });

eip3529
  .stateTest("revert_drops_refund")
  .description("A frame that reverts earns no refund.")
  .validFrom("London")
  .define(({ pre, fork }) => {
    const code = bytecode(Op.SSTORE({ key: 0, value: 0, originalValue: 1, newValue: 0 }), Op.REVERT(0, 0));
    const to = pre.deployContract({ code, storage: { 0: 1 } });
    return submit(pre, {
      to,
      expectedReceipt: { gasUsed: fork.transactionIntrinsicCostCalculator()() + code.gasCost(fork) },
    });
  });

stateTest("across_frames")
  .description(
    "Metering follows a slot through an inner frame, which may take back a refund, unless that frame reverts.",
  )
  .validBefore("EIP3298")
  .validFrom("London")
  .parametrize("original", [0, 1])
  .parametrize("before", [0, 2])
  .parametrize("inner", [0, 1, 2])
  .parametrize("after", [0, 1, 2])
  .parametrize("ending", [Op.RETURN, Op.REVERT])
  .define(({ pre, fork, original, before, inner, after, ending }) => {
    const library = pre.deployContract({ code: [Op.SSTORE(0, inner), ending(0, 0)] });
    const borrow = Op.DELEGATECALL({ address: library });
    const to = pre.deployContract({
      code: [BALLAST.code, Op.SLOAD(0), Op.SSTORE(0, before), borrow, Op.SSTORE(0, after)],
      storage: { 0: original },
    });
    const isKept = ending === Op.RETURN;
    const cost = writeCostOn(fork);
    const [first, second, third] = [
      cost(original, original, before),
      cost(original, before, inner),
      cost(original, isKept ? inner : before, after),
    ];
    const otherGas =
      fork.transactionIntrinsicCostCalculator()() +
      BALLAST.gas +
      Op.SLOAD(0).gasCost(fork) +
      borrow.gasCost(fork) +
      8 * PUSH_GAS;
    const kept = isKept ? [first, second, third] : [first, third];
    const total = kept.reduce((sum, { state }) => sum + state, otherGas + first.gas + second.gas + third.gas);
    const refund = kept.reduce((sum, write) => sum + write.refund, 0);
    const gasUsed = total - Math.min(refund, Math.floor(total / MAX_REFUND_QUOTIENT));
    return {
      tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } },
      post: { [to]: { storage: { 0: after } } },
    };
  });
