/** The order in which changes apply. The last to set a value wins, so history decides it, not what was typed. */
import { BUILTIN_FORKS } from "./builtin-forks.js";
import type { Eip } from "./eip.js";
import type { ChangeSet } from "./resolve/changes.js";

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

/** The EIP itself, and those of `eips` that it requires at any remove. */
function prerequisites(eip: Eip, eips: readonly Eip[]): Set<Eip> {
  const found = new Set([eip]);
  for (const { requires } of found) for (const other of eips) if (requires?.includes(other.number)) found.add(other);
  return found;
}

/** The EIPs of one fork: the built-in ones, then the user's own as listed, but each after those that it requires. */
export function sortEips(eips: readonly Eip[]): Eip[] {
  const [seen, sorted] = [new Set<Eip>(), history.filter((changes) => eips.includes(changes as Eip)) as Eip[]];
  const place = (eip: Eip) => {
    if (isBuiltin(eip) || seen.has(eip)) return;
    seen.add(eip);
    eips.filter(({ number }) => eip.requires?.includes(number)).forEach(place);
    sorted.push(eip);
  };
  eips.forEach(place);
  return sorted;
}

/** A line for each value on which nothing but the order of these EIPs decides. */
export function disagreements(sorted: readonly Eip[]): string[] {
  return sorted.flatMap((later, index) => {
    const [values, required] = [valuesOf(later), prerequisites(later, sorted)];
    const rivals = sorted.slice(0, index).filter((earlier) => !required.has(earlier));
    return rivals.flatMap((earlier) =>
      [...valuesOf(earlier)]
        .filter(([key, value]) => values.has(key) && values.get(key) !== value)
        .map(
          ([key]) => `${later.name} overrides ${key} of ${earlier.name}. If that is meant, let it require that EIP.`,
        ),
    );
  });
}
