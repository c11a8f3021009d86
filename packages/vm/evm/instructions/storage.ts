import { mapKey, type Slot } from "../../state/live-account.js";
import type { Frame } from "../frame.js";
import { OUT_OF_GAS } from "../halt.js";

export function sload(frame: Frame): void {
  const { gas } = frame.rules;
  const slot = frame.account.slot(frame.popCompact());
  frame.charge(frame.state.warm(slot) ? gas.coldSload : gas.warmAccess);
  slot.accessed = true;
  frame.push(slot.value);
}

/** Before EIP-1283, each write is priced by the value that it replaces. */
function meterEveryWrite(frame: Frame, { value: current }: Slot, value: bigint): void {
  const { gas } = frame.rules;
  frame.charge(current === 0n && value !== 0n ? gas.sstoreSet : gas.sstoreReset);
  // The slot is cleared.
  if (current !== 0n && value === 0n) frame.state.refund += gas.sstoreClearRefund;
}

/**
 * Only a transaction's first change to a slot costs in full, and undoing it refunds the difference.
 * https://eips.ethereum.org/EIPS/eip-2200
 */
function meterNetChange(frame: Frame, { original, value: current }: Slot, value: bigint): void {
  const { state } = frame;
  const { gas } = frame.rules;
  // The write changes nothing.
  if (value === current) {
    frame.charge(gas.sstoreNoop);
    return;
  }
  const firstChange = original === 0n ? gas.sstoreSet : gas.sstoreReset;
  frame.charge(current === original ? firstChange : gas.sstoreNoop);
  // A slot that began with a value is cleared.
  if (original !== 0n && value === 0n) state.refund += gas.sstoreClearRefund;
  // Such a slot was cleared and is filled again, which takes that refund back.
  if (original !== 0n && current === 0n) state.refund -= gas.sstoreClearRefund;
  // The slot returns to the value that it began with.
  if (value === original) state.refund += firstChange - gas.sstoreNoop;
}

/** A slot that the transaction adds to the state is paid for in state gas. https://eips.ethereum.org/EIPS/eip-8037 */
function meterStateGrowth(frame: Frame, { original, value: current }: Slot, value: bigint): void {
  if (original !== 0n) return;
  const { gas } = frame.rules;
  // The slot is added.
  if (current === 0n && value !== 0n) frame.chargeState(gas.newSlotBytes * gas.stateByte);
  // The added slot is cleared again, so the state does not grow after all.
  if (current !== 0n && value === 0n) frame.refundState(gas.newSlotBytes * gas.stateByte);
}

export function sstore(frame: Frame): void {
  const { gas, netStorageMetering } = frame.rules;
  const slot = frame.account.slot(frame.popCompact());
  const value = frame.pop();
  frame.requireWritable();
  // EIP-2200: a call's stipend alone must not be enough to write.
  if (!frame.canPay(gas.sstoreSentry + 1)) throw OUT_OF_GAS;
  if (frame.state.warm(slot)) frame.charge(gas.sstoreColdSurcharge);
  slot.accessed = true;
  if (netStorageMetering) {
    meterNetChange(frame, slot, value);
    meterStateGrowth(frame, slot, value);
  } else meterEveryWrite(frame, slot, value);
  frame.state.setStorage(frame.account, slot, value);
}

export function tload(frame: Frame): void {
  const key = mapKey(frame.popCompact());
  const value = frame.account.transient?.get(key) ?? 0;
  if (typeof value === "number") frame.pushSmall(value);
  else frame.push(value);
}

export function tstore(frame: Frame): void {
  frame.requireWritable();
  frame.state.setTransient(frame.account, frame.popCompact(), frame.popCompact());
}
