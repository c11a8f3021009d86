/** Finds forks by name: the built-in ones, users' own, and combinations such as `Osaka+EIP7928`. */
import { badValue, checkKeys, didYouMean, InputError, inContext, warnOfSetup } from "../support/index.js";
import { BUILTIN_FORKS, BUILTIN_TRANSITIONS, type BuiltinFork, FORK_ALIASES } from "./builtin-forks.js";
import { type Eip, getEip } from "./eip.js";
import { foldRules } from "./fold.js";
import { Fork, type ForkDescription } from "./fork.js";
import { idleParts, lostParts } from "./lost-parts.js";
import type { EipName, ForkName } from "./names.js";
import { disagreements, isBuiltin, sortEips, withChanges } from "./order.js";

const forks = new Map<string, Fork>();
const combinations = new Map<string, Fork>();

function register(description: ForkDescription): Fork {
  const fork = new Fork(description, getFork);
  forks.set(description.name, fork);
  return fork;
}

function registerTransition(name: string, from: Fork, to: Fork): void {
  const point = name.endsWith("At5") ? { blockNumber: 5n, timestamp: 0n } : { blockNumber: 0n, timestamp: 15_000n };
  register({ name, parent: to, changes: [], transition: { from, ...point } });
}

for (const [name, fork] of Object.entries<BuiltinFork>(BUILTIN_FORKS)) {
  register({ ...fork, name, parent: fork.parent === undefined ? undefined : getFork(fork.parent) });
}
for (const [name, [from, to]] of Object.entries(BUILTIN_TRANSITIONS))
  registerTransition(name, getFork(from), getFork(to));

/** Folds the rules at once, so that a missing prerequisite or a clash is reported where the fork is made. */
function extend(name: string, parent: Fork, eips: readonly Eip[]): Fork {
  return inContext(`fork ${name}`, () => {
    if (parent.isTransition()) throw new InputError(`its parent ${parent} is a transition`);
    eips.forEach((eip, index) => {
      if (parent.isEipEnabled(eip.number)) throw new InputError(`${parent} has ${eip.name} already`);
      if (eips.findIndex(({ number }) => number === eip.number) !== index)
        throw new InputError(`${eip.name} is listed twice`);
    });
    const changes = sortEips(eips);
    const rules = foldRules(withChanges(parent.changeSets(), changes));
    const own = changes.filter((eip) => !isBuiltin(eip));
    for (const doubt of [...disagreements(own), ...own.flatMap((eip) => idleParts(eip, rules))]) {
      warnOfSetup(`fork ${name}: ${doubt}`);
    }
    const check = () => {
      void parent.rules;
      const lost = own.flatMap((eip) => lostParts(eip, rules));
      if (lost.length > 0)
        throw new InputError([`fork ${name} has parts that would be ignored:`, ...lost].join("\n  "));
    };
    return new Fork({ name, parent, changes, check }, getFork);
  });
}

/** Whether the name means the same in every project. */
export function isBuiltinName(name: string): boolean {
  return [BUILTIN_FORKS, BUILTIN_TRANSITIONS, FORK_ALIASES].some((names) => name in names);
}

export interface ForkDefinition {
  readonly parent: ForkName | Fork;
  /** Your own EIPs, and built-in ones by name. */
  readonly eips: readonly (Eip | EipName)[];
}

/** Adds a fork, and the transition into it at time 15,000. From then on `--fork` and the markers know it. */
export function defineFork(name: string, definition: ForkDefinition): Fork {
  if (typeof name !== "string" || !/^[A-Za-z][A-Za-z0-9]*$/.test(name))
    throw badValue("fork name", "letters and digits", name);
  if (isBuiltinName(name)) {
    throw new InputError(`the fork ${name} is built in; give your own another name`);
  }
  checkKeys(definition, ["parent", "eips"], `fork ${name}`);
  if (!Array.isArray(definition.eips)) throw badValue(`fork ${name}: eips`, "a list", definition.eips);
  const parent = definition.parent instanceof Fork ? definition.parent : getFork(definition.parent);
  const eips = definition.eips.map((eip) => {
    if (typeof eip === "string") return getEip(eip);
    if (typeof eip?.number === "number") return eip;
    throw badValue(`fork ${name}: eips`, "the name of an EIP, or what defineEip returns", eip);
  });
  const fork = extend(name, parent, eips);
  forks.set(name, fork);
  registerTransition(`${parent}To${name}AtTime15k`, parent, fork);
  return fork;
}

export function findFork(name: string): Fork | undefined {
  return forks.get(Object.hasOwn(FORK_ALIASES, name) ? (FORK_ALIASES[name] as string) : name);
}

/** Any fork or transition by name. Throws an error that lists the known ones. */
export function getFork(name: string): Fork {
  const known = findFork(name) ?? combinations.get(name);
  if (known) return known;
  const [base = "", ...added] = String(name).split("+");
  if (added.length === 0) {
    const names = allForks().map(String);
    throw new InputError(`unknown fork "${name}".${didYouMean(base, forks.keys())} Known forks: ${names.join(", ")}.`);
  }
  const eipOf = (part: string) => getEip(/^\d+$/.test(part) ? `EIP${part}` : part);
  // Each part keeps its spelling, since geth reads `London+3855` and not `London+EIP3855`.
  added.sort((a, b) => eipOf(a).number - eipOf(b).number);
  const sortedName = [base, ...added].join("+");
  const fork = combinations.get(sortedName) ?? extend(sortedName, getFork(base), added.map(eipOf));
  combinations.set(sortedName, fork);
  return fork;
}

/** Plain forks, each after its parent. */
export function allForks(): Fork[] {
  return [...forks.values()].filter((fork) => !fork.isTransition());
}

export function transitionForks(): Fork[] {
  return [...forks.values()].filter((fork) => fork.isTransition());
}

/** A user's fork, a transition into one, or a combination. Undefined for a built-in name, and for an unknown one. */
export function addedFork(name: string): Fork | undefined {
  if (isBuiltinName(name)) return undefined;
  try {
    return getFork(name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
