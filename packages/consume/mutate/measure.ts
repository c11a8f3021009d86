/** Measures a set of fixtures against the mutants of a fork, on several threads. */
import { availableParallelism } from "node:os";
import type { FixtureFile } from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import type { HuntOrder } from "./hunt-messages.js";
import { HuntingParty } from "./hunting-party.js";
import { mutantsOf } from "./mutants.js";
import { unobservableReason } from "./unobservable.js";

export interface MutantResult {
  readonly id: string;
  readonly origin: string;
  readonly fault: string;
  readonly status: "killed" | "survived" | "unobservable";
  readonly killedBy?: string;
  /** For a survivor, the test to write. */
  readonly advice?: string;
  /** Why no fixture can kill it. */
  readonly reason?: string;
}

export interface MutationReport {
  readonly fork: string;
  readonly cases: number;
  /** Files and fixtures that were left out, each with its cause. */
  readonly unusable: readonly string[];
  readonly mutants: readonly MutantResult[];
}

const DEFAULT_TIMEOUT_SECONDS = 60;

const sharedCounters = (count: number) => new Int32Array(new SharedArrayBuffer(4 * count));

export async function measure(
  files: readonly FixtureFile[],
  fork: Fork,
  eips?: readonly number[],
  threads = availableParallelism(),
  timeout = DEFAULT_TIMEOUT_SECONDS,
): Promise<MutationReport> {
  const mutants = mutantsOf(fork, eips);
  const order: HuntOrder = {
    fork: fork.name(),
    eips,
    files,
    timeout,
    owners: sharedCounters(files.length),
    dead: sharedCounters(mutants.length),
  };
  const party = new HuntingParty(order, mutants, threads);
  await party.hunt();
  const loaded = [...party.loaded.values()];
  const cases = loaded.reduce((sum, file) => sum + file.cases, 0);
  const unusable = [...loaded.flatMap((file) => file.unusable), ...party.crashes];
  if (cases === 0)
    throw new InputError(
      `no usable state, blockchain or transaction fixture is for ${fork}${unusable[0] ? `: ${unusable[0]}` : ""}`,
    );

  const results = mutants.map((mutant, index): MutantResult => {
    const { id, origin, fault, advice } = mutant;
    const [killedBy, reason] = [party.killers.get(index), unobservableReason(fork, mutant)];
    if (killedBy !== undefined) return { id, origin, fault, status: "killed", killedBy };
    return reason === undefined
      ? { id, origin, fault, status: "survived", advice }
      : { id, origin, fault, status: "unobservable", reason };
  });
  return { fork: fork.name(), cases, unusable: unusable.sort(), mutants: results };
}
