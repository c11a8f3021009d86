/** Gathers what `State` has recorded into a block's access list. https://eips.ethereum.org/EIPS/eip-7928 */
import { type AccountChanges, ascending, type BlockAccessList, equalBytes } from "../../types/index.js";
import type { LiveAccount } from "./live-account.js";
import type { State } from "./state.js";

/** System calls and withdrawals that share an index may undo each other, which leaves no change at that index. */
function net<Change, Value>(
  changes: readonly Change[] | undefined,
  initial: Value,
  read: (change: Change) => Value,
  isSame: (a: Value, b: Value) => boolean = (a, b) => a === b,
): Change[] {
  return (changes ?? []).filter((change, position, all) => {
    const previous = all[position - 1];
    return !isSame(read(change), previous ? read(previous) : initial);
  });
}

function changesOf(account: LiveAccount): AccountChanges {
  const { address, initial } = account;
  const slots = [...account.slots()]
    .filter((slot) => slot.accessed)
    .sort((a, b) => ascending(a.key, b.key))
    .map(({ key, changes }) => ({
      slot: key,
      slotChanges: changes ? net(changes, initial.storage.get(key) ?? 0n, (change) => change.postValue) : [],
    }));
  return {
    address,
    nonceChanges: net(account.nonceChanges, initial.nonce, (change) => change.postNonce),
    balanceChanges: net(account.balanceChanges, initial.balance, (change) => change.postBalance),
    codeChanges: net(account.codeChanges, initial.code, (change) => change.newCode, equalBytes),
    storageChanges: slots.filter(({ slotChanges }) => slotChanges.length > 0),
    storageReads: slots.filter(({ slotChanges }) => slotChanges.length === 0).map(({ slot }) => slot),
  };
}

/** Everything that the block has accessed, in the order that EIP-7928 demands. */
export function buildBlockAccessList(state: State): BlockAccessList {
  return [...state.liveAccounts()]
    .filter((account) => account.accessed)
    .sort((a, b) => ascending(a.address, b.address))
    .map(changesOf);
}
