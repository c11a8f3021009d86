import { allForks, type Fork, getFork, transitionForks } from "../../forks/index.js";
import { InputError, UsageError } from "../../support/index.js";

export interface ForkFlags {
  readonly fork?: string;
  readonly from?: string;
  readonly until?: string;
}

function namedFork(flag: string, name: string): Fork {
  try {
    return getFork(name);
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`${flag}: ${error.message}`) : error;
  }
}

function range({ from, until }: ForkFlags): Fork[] {
  const first = from === undefined ? undefined : namedFork("--from", from).transitionsTo();
  const last = until === undefined ? undefined : namedFork("--until", until).transitionsTo();
  if (first && last && !first.lte(last)) throw new UsageError(`--until ${last} does not descend from --from ${first}`);
  const inner = allForks().filter(
    (fork) => !fork.isIgnored() && (!first || fork.gte(first)) && (last ? fork.lte(last) : fork.isDeployed()),
  );
  return [...new Set([first, ...inner, last])].filter((fork) => fork !== undefined);
}

/** The forks that the flags name, or else `defaults`, or else the deployed ones; each with the transitions into it. */
export function selectForks(flags: ForkFlags, defaults?: readonly string[]): Fork[] {
  const isRange = flags.from !== undefined || flags.until !== undefined;
  if (flags.fork !== undefined && isRange) throw new UsageError("--fork cannot be combined with --from or --until");
  const names = flags.fork?.split(",") ?? (isRange ? undefined : defaults);
  const forks = names?.map((name) => namedFork(flags.fork === undefined ? "forks" : "--fork", name)) ?? range(flags);
  // A fork whose EIPs have parts that would be ignored fails here, once, and not in every case.
  for (const fork of forks) void fork.transitionsTo().rules;
  const transitionsInto = (fork: Fork) => transitionForks().filter((transition) => transition.transitionsTo() === fork);
  return [...new Set(forks.flatMap((fork) => [...transitionsInto(fork), fork]))];
}
