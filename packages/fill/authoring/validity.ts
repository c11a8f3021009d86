/** The markers that say on which forks a test is valid. */
import { allForks, type EipName, Fork, type ForkName, getEip, getFork, transitionForks } from "../../forks/index.js";
import { badValue, InputError, parseBoolean } from "../../support/index.js";
import { checkSpec, ifGiven } from "../spec/values.js";

export type ForkOrEip = ForkName | EipName | Fork;

export interface TransitionOptions {
  /** Also every later transition. */
  readonly subsequentTransitions?: boolean;
  /** The last transition is the one to this fork. It implies `subsequentTransitions`. */
  readonly until?: ForkOrEip;
}

export interface Validity {
  /** The marker as its author wrote it. */
  readonly text: string;
  /** Makes the test one of transitions, and of nothing else. */
  readonly isTransition?: boolean;
  /** Other markers are asked about the fork that a transition leads to. */
  allows(fork: Fork): boolean;
}

/** Where a fork stands to the point that a marker names. */
interface Point {
  isReached(fork: Fork): boolean;
  isPassed(fork: Fork): boolean;
}

function parsePoint(value: unknown, marker: string): Point {
  if (typeof value !== "string" && !(value instanceof Fork)) throw badValue(marker, "a fork or an EIP", value);
  // EIP150 and EIP158 name forks too, and mean the same either way.
  if (typeof value === "string" && /^EIP\d+$/.test(value) && value !== "EIP158") {
    const { number } = getEip(value);
    const isReached = (fork: Fork | undefined) => fork?.isEipEnabled(number) ?? false;
    return { isReached, isPassed: (fork) => isReached(fork.parent()) };
  }
  const named = value instanceof Fork ? value : getFork(value);
  if (named.isTransition()) {
    throw new InputError(`${marker}: ${named} is a transition; write validAtTransitionTo("${named.transitionsTo()}")`);
  }
  return { isReached: (fork) => fork.gte(named), isPassed: (fork) => fork.gt(named) };
}

function describe(marker: string, ...points: readonly ForkOrEip[]): string {
  return `${marker}(${points.map((point) => `"${point}"`).join(", ")})`;
}

export function validFrom(point: ForkOrEip): Validity {
  return { text: describe("validFrom", point), allows: parsePoint(point, "validFrom").isReached };
}

export function validUntil(point: ForkOrEip): Validity {
  const { isPassed } = parsePoint(point, "validUntil");
  return { text: describe("validUntil", point), allows: (fork) => !isPassed(fork) };
}

export function validBefore(point: ForkOrEip): Validity {
  const { isReached } = parsePoint(point, "validBefore");
  return { text: describe("validBefore", point), allows: (fork) => !isReached(fork) };
}

export function validAt(names: readonly ForkOrEip[]): Validity {
  if (names.length === 0) throw new InputError("validAt: name at least one fork");
  const points = names.map((name) => parsePoint(name, "validAt"));
  return {
    text: describe("validAt", ...names),
    allows: (fork) => points.some((point) => point.isReached(fork) && !point.isPassed(fork)),
  };
}

export function validAtTransitionTo(name: ForkOrEip, options: TransitionOptions): Validity {
  const marker = "validAtTransitionTo";
  checkSpec(options, ["subsequentTransitions", "until"], marker);
  const first = parsePoint(name, marker);
  const until = ifGiven(options.until, `${marker}: until`, parsePoint);
  const goesOn = ifGiven(options.subsequentTransitions, `${marker}: subsequentTransitions`, parseBoolean);
  const last = until ?? (goesOn ? undefined : first);
  return {
    text: describe(marker, name) + (until ? ` until "${options.until}"` : ""),
    isTransition: true,
    allows: (fork) => first.isReached(fork) && !last?.isPassed(fork),
  };
}

export function isValidOn(markers: readonly Validity[], fork: Fork): boolean {
  const target = fork.transitionsTo();
  return (
    fork.isTransition() === markers.some((marker) => marker.isTransition) &&
    markers.every((marker) => marker.allows(target))
  );
}

/** Refuses markers that leave no fork at all. */
export function checkSatisfiable(markers: readonly Validity[]): void {
  // A user's EIP may be in no fork until the command line adds it to one.
  const decidable = markers.filter((marker) => !/"EIP\d+"/.test(marker.text) || allForks().some(marker.allows));
  const candidates = decidable.some((marker) => marker.isTransition) ? transitionForks() : allForks();
  if (!candidates.some((fork) => isValidOn(decidable, fork))) {
    throw new InputError(`no fork satisfies ${markers.map((marker) => marker.text).join(" and ")}`);
  }
}
