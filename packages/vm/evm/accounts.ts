/** The steps on accounts that opcodes and transactions share. */

import type { EipPrecompile, Precompile, Rules } from "../../forks/index.js";
import { type Address, bigIntToBytes } from "../../types/index.js";
import { PRECOMPILES } from "../precompiles/index.js";
import type { LiveAccount } from "../state/live-account.js";
import type { BlockContext } from "./context.js";
import type { Frame } from "./frame.js";
import { wordOfHex } from "./words.js";

export const SYSTEM_ADDRESS: Address = "0xfffffffffffffffffffffffffffffffffffffffe";
/** The hash of `Transfer(address,address,uint256)`. */
const TRANSFER_TOPIC = 0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3efn;

/** Pops an address. The account counts as accessed only after `state.access`, once the access is paid for. */
export function popAccount(frame: Frame): LiveAccount {
  return frame.state.peek(frame.popAddress());
}

/** Warms the account, and returns what reaching it costs. */
export function accessCost({ state, rules }: BlockContext, account: LiveAccount): number {
  return state.warm(account) ? rules.gas.coldAccountAccess : rules.gas.warmAccess;
}

export function newAccountStateGas({ gas }: Rules): number {
  return gas.newAccountBytes * gas.stateByte;
}

/** The account whose code runs in place of this one's (EIP-7702), if any. */
export function delegateOf({ state, rules }: BlockContext, account: LiveAccount): LiveAccount | undefined {
  const target = rules.delegation ? account.delegationTarget() : undefined;
  return target && state.peek(target);
}

export function precompileAt(
  { state, rules }: BlockContext,
  account: LiveAccount,
): Precompile | EipPrecompile | undefined {
  const precompile = state.isPrecompile(account) ? rules.precompiles.get(account.address) : undefined;
  return typeof precompile === "string" ? PRECOMPILES[precompile] : precompile;
}

/** Moves ether that `from` is known to have, and touches `to` even when there is none to move. */
export function transfer({ state, rules }: BlockContext, from: LiveAccount, to: LiveAccount, value: bigint): void {
  if (value === 0n || from === to) {
    state.touch(to);
    return;
  }
  state.addBalance(from, -value);
  state.addBalance(to, value);
  if (rules.transferLogs) {
    const topics = [TRANSFER_TOPIC, wordOfHex(from.address), wordOfHex(to.address)];
    state.logs.push({ address: SYSTEM_ADDRESS, topics, data: bigIntToBytes(value, 32) });
  }
}
