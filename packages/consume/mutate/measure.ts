/** Measures a set of fixtures against the mutants of a fork, on several threads. */
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { FixtureFile } from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { InputError, Progress, packagePath } from "../../support/index.js";
import { mutantsOf } from "./mutants.js";
import type { HuntNews, HuntOrder } from "./mutate-worker.entry.js";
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

const sharedCounters = (count: number) => new Int32Array(new SharedArrayBuffer(4 * count));

export async function measure(
  files: readonly FixtureFile[],
  fork: Fork,
  eips?: readonly number[],
  threads = availableParallelism(),
): Promise<MutationReport> {
  const mutants = mutantsOf(fork, eips);
  const order: HuntOrder = {
    fork: fork.name(),
    eips,
    files,
    nextFile: sharedCounters(1),
    dead: sharedCounters(mutants.length),
  };
  const progress = new Progress("mutating", files.length + threads * mutants.length);
  const killers = new Map<number, string>();
  const unusable: string[] = [];
  let cases = 0;
  const hear = (news: HuntNews) => {
    if (news.kind === "unusable") unusable.push(news.cause);
    else progress.advance(1, `${killers.size} of ${mutants.length} killed`);
    if (news.kind === "loaded") cases += news.cases;
    if (news.kind === "hunted" && news.killer !== undefined) killers.set(news.mutant, news.killer);
  };
  const workers = Array.from({ length: threads }, () =>
    new Worker(packagePath("dist/mutate-worker.js"), { workerData: order }).on("message", hear),
  );
  try {
    await Promise.all(workers.map((worker) => once(worker, "exit")));
  } finally {
    progress.finish();
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  if (cases === 0)
    throw new InputError(
      `no usable state, blockchain or transaction fixture is for ${fork}${unusable[0] ? `: ${unusable[0]}` : ""}`,
    );

  const results = mutants.map((mutant, index): MutantResult => {
    const { id, origin, fault, advice } = mutant;
    const [killedBy, reason] = [killers.get(index), unobservableReason(fork, mutant)];
    if (killedBy !== undefined) return { id, origin, fault, status: "killed", killedBy };
    return reason === undefined
      ? { id, origin, fault, status: "survived", advice }
      : { id, origin, fault, status: "unobservable", reason };
  });
  return { fork: fork.name(), cases, unusable: unusable.sort(), mutants: results };
}
