/** The order in which changes apply. The last to set a value wins, so the order must not be the one typed. */
import { InputError } from "../support/index.js";
import { BUILTIN_FORKS } from "./builtin-forks.js";
import type { ChangeSet, Eip } from "./eip.js";

const history = Object.values(BUILTIN_FORKS).flatMap((fork): readonly ChangeSet[] => fork.changes);
const ranks = new Map(history.map((changes, rank) => [changes, rank]));

export function builtinChanges(): readonly ChangeSet[] {
  return history;
}

export function isBuiltin(changes: ChangeSet): boolean {
  return ranks.has(changes);
}

/** A built-in EIP goes before those that came after it on mainnet, even if the parent has them already. */
export function withChanges(inherited: readonly ChangeSet[], added: readonly ChangeSet[]): ChangeSet[] {
  const all = [...inherited];
  for (const changes of added) {
    const rank = ranks.get(changes) ?? Infinity;
    const later = all.findIndex((other) => (ranks.get(other) ?? -1) > rank);
    all.splice(later < 0 ? all.length : later, 0, changes);
  }
  return all;
}

function valuesOf(eip: Eip): Map<string, unknown> {
  const groups = ["gas", "limits", "switches", "mining"] as const;
  return new Map(
    groups.flatMap((group) => Object.entries(eip[group] ?? {}).map(([key, value]) => [`${group}.${key}`, value])),
  );
}

function checkAgreement(first: Eip, second: Eip): void {
  const earlier = valuesOf(first);
  for (const [key, value] of valuesOf(second)) {
    if (!earlier.has(key) || earlier.get(key) === value) continue;
    throw new InputError(
      `${first.name} and ${second.name} give ${key} different values; the one that is to win must require the other`,
    );
  }
}

/** The EIPs of one fork: the built-in ones, then the user's own, each after those that it requires. */
export function sortEips(eips: readonly Eip[]): Eip[] {
  const own = eips.filter((eip) => !isBuiltin(eip)).sort((a, b) => a.number - b.number);
  const prerequisites = (eip: Eip) => {
    const found = new Set([eip]);
    for (const { requires } of found) for (const other of own) if (requires?.includes(other.number)) found.add(other);
    return found;
  };
  const sorted = own.toSorted((a, b) => prerequisites(a).size - prerequisites(b).size);
  sorted.forEach((second, index) => {
    for (const first of sorted.slice(0, index)) {
      if (!prerequisites(second).has(first) || prerequisites(first).has(second)) checkAgreement(first, second);
    }
  });
  return [...(history.filter((changes) => eips.includes(changes as Eip)) as Eip[]), ...sorted];
}
