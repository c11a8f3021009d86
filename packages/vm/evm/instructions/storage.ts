import { mapKey, type Slot } from "../../state/live-account.js";
import type { Frame } from "../frame.js";
import { OUT_OF_GAS } from "../halt.js";
import { wordOf } from "../words.js";

export function sload(frame: Frame): void {
  const { gas } = frame.rules;
  const slot = frame.account.slot(frame.pop());
  frame.charge(frame.state.warm(slot) ? gas.coldSload : gas.warmAccess);
  slot.accessed = true;
  frame.push(slot.value);
}

function meterEveryWrite(frame: Frame, slot: Slot, value: bigint): void {
  const { gas } = frame.rules;
  frame.charge(slot.value === 0n && value !== 0n ? gas.sstoreSet : gas.sstoreReset);
  if (slot.value !== 0n && value === 0n) frame.state.refund += gas.sstoreClearRefund;
}

/** EIP-2200: only the first change to a slot costs in full, and undoing it refunds the difference. */
function meterNetChange(frame: Frame, { original, value: current }: Slot, value: bigint): void {
  const { state } = frame;
  const { gas } = frame.rules;
  if (value === current) {
    frame.charge(gas.sstoreNoop);
    return;
  }
  const firstChange = original === 0n ? gas.sstoreSet : gas.sstoreReset;
  frame.charge(current === original ? firstChange : gas.sstoreNoop);
  if (value === original) state.refund += firstChange - gas.sstoreNoop;
  if (original !== 0n) {
    if (value === 0n) state.refund += gas.sstoreClearRefund;
    if (current === 0n) state.refund -= gas.sstoreClearRefund;
  } else if (current === 0n) frame.chargeState(gas.newSlotBytes * gas.stateByte);
  else if (value === 0n) frame.refundState(gas.newSlotBytes * gas.stateByte);
}

export function sstore(frame: Frame): void {
  const { gas, netStorageMetering } = frame.rules;
  const slot = frame.account.slot(frame.pop());
  const value = frame.pop();
  frame.requireWritable();
  if (frame.gas <= gas.sstoreSentry) throw OUT_OF_GAS;
  if (frame.state.warm(slot)) frame.charge(gas.sstoreColdSurcharge);
  slot.accessed = true;
  if (netStorageMetering) meterNetChange(frame, slot, value);
  else meterEveryWrite(frame, slot, value);
  frame.state.setStorage(frame.account, slot, value);
}

export function tload(frame: Frame): void {
  const key = mapKey(frame.pop());
  const value = frame.account.transient?.get(key) ?? 0n;
  frame.push(typeof value === "number" ? wordOf(value) : value);
}

export function tstore(frame: Frame): void {
  frame.requireWritable();
  frame.state.setTransient(frame.account, frame.pop(), frame.pop());
}
