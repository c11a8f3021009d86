/** Decides whether a transaction may be the next of its block. One that may not leaves no trace. */
import { catchRejection, type Rejection, type Transaction } from "../../types/index.js";
import type { BlockContext } from "../evm/context.js";
import type { LiveAccount, Slot } from "../state/live-account.js";
import type { State } from "../state/state.js";
import { applyTransaction } from "./apply.js";
import {
  type BlockUsage,
  checkInclusion,
  checkInclusionByEips,
  type ValidTransaction,
  validateTransaction,
} from "./validate.js";

function* accountsAndSlots(state: State): Generator<LiveAccount | Slot> {
  for (const account of state.liveAccounts()) {
    yield account;
    yield* account.slots();
  }
}

/** Undoes all that `action` does, and even its accesses, which outlast a revert. It walks all that the block has read. */
export function withoutTrace<T>(state: State, action: () => T): T {
  const accessed = new Set([...accountsAndSlots(state)].filter((item) => item.accessed));
  const checkpoint = state.checkpoint();
  try {
    return action();
  } finally {
    state.revertTo(checkpoint);
    for (const item of accountsAndSlots(state)) item.accessed = accessed.has(item);
  }
}

export function admit(block: BlockContext, usage: BlockUsage, tx: Transaction): ValidTransaction | Rejection {
  const { rules, chainId, state } = block;
  return catchRejection(() => {
    const valid = validateTransaction(rules, chainId, tx);
    checkInclusion(block, usage, valid);
    if (rules.eipChecks.some((check) => check.rejectsInclusion)) {
      withoutTrace(state, () => checkInclusionByEips(block, valid));
    }
    if (rules.txFormats.get(tx.type)?.execute) {
      withoutTrace(state, () => applyTransaction({ ...block, tracer: undefined }, { ...usage }, valid));
    }
    return valid;
  });
}
