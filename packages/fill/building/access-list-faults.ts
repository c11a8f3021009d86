/** Every way in which a block access list can be wrong in exactly one place. */
import {
  type AccountChanges,
  ascending,
  type BlockAccessList,
  concatBytes,
  type SlotChanges,
  wordToAddress,
} from "../../types/index.js";

export interface Fault<T> {
  readonly description: string;
  readonly value: T;
}

type Faults<T> = Generator<Fault<T>>;
type Indexed = { readonly blockAccessIndex: number };

function* within<Part, Whole>(faults: Faults<Part>, where: string, embed: (part: Part) => Whole): Faults<Whole> {
  for (const { description, value } of faults) yield { description: `${where}: ${description}`, value: embed(value) };
}

/** Each item missing, doubled, out of order, or faulty in itself. */
function* listFaults<T>(
  items: readonly T[],
  name: (item: T) => string,
  faultsOf?: (item: T) => Faults<T>,
): Faults<T[]> {
  for (const [position, item] of items.entries()) {
    yield { description: `${name(item)}: missing`, value: items.toSpliced(position, 1) };
    yield { description: `${name(item)}: doubled`, value: items.toSpliced(position, 0, item) };
    const next = items[position + 1];
    if (next !== undefined) {
      yield { description: `${name(item)}: out of order`, value: items.toSpliced(position, 2, next, item) };
    }
    if (faultsOf) yield* within(faultsOf(item), name(item), (faulty) => items.with(position, faulty));
  }
}

function changeFaults<T extends Indexed>(changes: readonly T[], kind: string, falsify: (change: T) => Partial<T>) {
  return listFaults(
    changes,
    (change) => `${kind} change at index ${change.blockAccessIndex}`,
    function* (change) {
      yield { description: "wrong value", value: { ...change, ...falsify(change) } };
      const index = change.blockAccessIndex;
      yield { description: "wrong index", value: { ...change, blockAccessIndex: index === 0 ? 1 : index - 1 } };
    },
  );
}

function slotFaults(entry: SlotChanges): Faults<SlotChanges> {
  const faults = changeFaults(entry.slotChanges, "value", (change) => ({ postValue: change.postValue ^ 1n }));
  return within(faults, "changes", (slotChanges) => ({ ...entry, slotChanges }));
}

function firstUnused(used: readonly bigint[], from: bigint): bigint {
  const taken = new Set(used);
  let candidate = from;
  while (taken.has(candidate)) candidate++;
  return candidate;
}

function* accountFaults(account: AccountChanges): Faults<AccountChanges> {
  const { nonceChanges, balanceChanges, codeChanges, storageChanges, storageReads } = account;
  const byField = {
    nonceChanges: changeFaults(nonceChanges, "nonce", (change) => ({ postNonce: change.postNonce ^ 1n })),
    balanceChanges: changeFaults(balanceChanges, "balance", (change) => ({ postBalance: change.postBalance ^ 1n })),
    codeChanges: changeFaults(codeChanges, "code", (change) => ({
      newCode: concatBytes([change.newCode.subarray(1), Uint8Array.of(change.newCode.at(-1) === 0 ? 1 : 0)]),
    })),
    storageChanges: listFaults(storageChanges, ({ slot }) => `written slot ${slot}`, slotFaults),
    storageReads: listFaults(storageReads, (slot) => `read slot ${slot}`),
  };
  for (const [field, faults] of Object.entries(byField)) {
    for (const { description, value } of faults) yield { description, value: { ...account, [field]: value } };
  }

  const withRead = (slot: bigint) => ({ ...account, storageReads: [...storageReads, slot].sort(ascending) });
  const written = storageChanges.map(({ slot }) => slot);
  for (const slot of written) yield { description: `written slot ${slot}: listed as read too`, value: withRead(slot) };
  const unused = firstUnused([...written, ...storageReads], 0n);
  yield { description: "surplus read", value: withRead(unused) };
  const surplusWrite = { slot: unused, slotChanges: [{ blockAccessIndex: 1, postValue: 1n }] };
  const withWrite = [...storageChanges, surplusWrite].sort((a, b) => ascending(a.slot, b.slot));
  yield { description: "surplus write", value: { ...account, storageChanges: withWrite } };
  const surplusChanges = {
    nonceChanges: { postNonce: 1n },
    balanceChanges: { postBalance: 1n },
    codeChanges: { newCode: Uint8Array.of(0) },
  };
  for (const [field, change] of Object.entries(surplusChanges)) {
    if (account[field as keyof typeof surplusChanges].length > 0) continue;
    yield { description: `surplus ${field}`, value: { ...account, [field]: [{ blockAccessIndex: 1, ...change }] } };
  }
}

export function* accessListFaults(list: BlockAccessList): Faults<BlockAccessList> {
  yield* listFaults(list, ({ address }) => address, accountFaults);
  const listed = list.map(({ address }) => BigInt(address));
  const address = wordToAddress(firstUnused(listed, 0xba1n));
  const surplus = {
    address,
    nonceChanges: [],
    balanceChanges: [],
    codeChanges: [],
    storageChanges: [],
    storageReads: [],
  };
  yield {
    description: `${address}: surplus account`,
    value: [...list, surplus].sort((a, b) => ascending(a.address, b.address)),
  };
}
