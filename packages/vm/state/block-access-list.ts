/** Gathers what `State` has recorded into a block's access list. https://eips.ethereum.org/EIPS/eip-7928 */
import { type AccountChanges, ascending, type BlockAccessList } from "../../types/index.js";
import type { LiveAccount } from "./live-account.js";
import type { State } from "./state.js";

function changesOf(account: LiveAccount): AccountChanges {
  const { address, nonceChanges = [], balanceChanges = [], codeChanges = [] } = account;
  const slots = [...account.slots()].filter((slot) => slot.accessed).sort((a, b) => ascending(a.key, b.key));
  return {
    address,
    nonceChanges,
    balanceChanges,
    codeChanges,
    storageChanges: slots.flatMap(({ key, changes }) => (changes ? [{ slot: key, slotChanges: changes }] : [])),
    storageReads: slots.filter((slot) => !slot.changes).map((slot) => slot.key),
  };
}

/** Everything that the block has accessed, in the order that EIP-7928 demands. */
export function buildBlockAccessList(state: State): BlockAccessList {
  return [...state.liveAccounts()]
    .filter((account) => account.accessed)
    .sort((a, b) => ascending(a.address, b.address))
    .map(changesOf);
}
