/** Runs an action on every selected case, on worker threads. */
import { availableParallelism } from "node:os";
import type { Tally } from "../../support/index.js";
import { InputError, lazy, tuneV8 } from "../../support/index.js";
import type { BatchReport, Failure, FileReport, Job, RunSettings } from "./messages.js";
import { failureOf } from "./messages.js";
import { plainRound, runRounds } from "./rounds.js";
import type { Supervisor } from "./run-thread.js";
import { Schedule } from "./schedule.js";
import { fileOfId } from "./selection.js";
import type { TestFile } from "./test-files.js";
import { runUnderVitest } from "./vitest-rounds.js";
import { WarningLog } from "./warning-log.js";

export interface RunSummary extends Tally {
  /** Over all shards. */
  selectedCases: number;
  testsWithoutFork: number;
  benchmarksLeftOut: number;
  /** With fractions for the files under way. */
  filesDone: number;
  /** Whether `stopAtFailure` cut the run short. */
  stoppedEarly: boolean;
  /** For each test file's id, the paths of the user's files that it depends on, its own included. */
  readonly sources: Map<string, readonly string[]>;
  readonly failedFiles: Set<string>;
  readonly warnings: WarningLog;
}

export interface RunListener {
  onFailure?(failure: Failure): void;
  onProgress?(summary: RunSummary, fileCount: number): void;
}

export interface Run<Result> extends RunSettings, RunListener {
  readonly files: readonly TestFile[];
  /** The default is one for each core. */
  readonly workers?: number;
  /** Ends the run once the cases under way are done. */
  readonly signal?: AbortSignal;
  onResult(result: Result): void;
}

class Supervision<Result> implements Supervisor {
  readonly settings: RunSettings;
  readonly schedule: Schedule;
  readonly summary: RunSummary = {
    passed: 0,
    failed: 0,
    skipped: 0,
    selectedCases: 0,
    testsWithoutFork: 0,
    benchmarksLeftOut: 0,
    filesDone: 0,
    stoppedEarly: false,
    sources: new Map(),
    failedFiles: new Set(),
    warnings: new WarningLog(),
  };
  fatal: unknown;
  readonly #fileFaults = new Set<string>();
  readonly #sharesDone = new Map<string, number>();
  readonly #caseCounts = new Map<string, number>();

  constructor(private readonly run: Run<Result>) {
    const { project, selection, action, counting, timeout, stopAtFailure, strict } = run;
    this.settings = { project, selection, action, counting, timeout, stopAtFailure, strict };
    this.schedule = new Schedule(run.files);
  }

  readonly onReady = lazy(() => tuneV8({ hasShortCases: !this.settings.selection.includeBenchmarks }));

  onBatch({ passed, failed, skipped, failures, warnings, results }: BatchReport): void {
    for (const warning of warnings) this.summary.warnings.add(warning);
    for (const result of results) this.run.onResult(result as Result);
    this.#record({ passed, failed, skipped }, failures);
  }

  onProgress(file: string, share: number): void {
    this.#addShare(file, share);
    this.run.onProgress?.(this.summary, this.run.files.length);
  }

  #addShare(file: string, share: number): void {
    const before = this.#sharesDone.get(file) ?? 0;
    const after = Math.min(1, before + share);
    this.#sharesDone.set(file, after);
    this.summary.filesDone += after - before;
  }

  onFile({ file, isLeader }: Job, report: FileReport): void {
    const { summary } = this;
    const expected = this.#caseCounts.get(file.id) ?? report.selectedCases;
    this.#caseCounts.set(file.id, expected);
    if (report.selectedCases !== expected && !this.schedule.claims.isStopped) {
      report.failures.push(failureOf(file, undefined, "the file defines other cases each time it is loaded"));
    }
    if (isLeader) {
      summary.selectedCases += report.selectedCases;
      summary.testsWithoutFork += report.testsWithoutFork;
      summary.benchmarksLeftOut += report.benchmarksLeftOut;
      this.#addShare(file.id, 1);
      summary.sources.set(file.id, [...new Set([file.path, ...report.imports])]);
    }
    for (const warning of report.warnings) summary.warnings.add(warning);
    this.onFileFaults(report.failures);
  }

  onFileFaults(failures: readonly Failure[]): void {
    // Every worker on a file meets the same faults.
    const fresh = failures.filter(({ id, message }) => {
      const key = `${id}\n${message}`;
      return !this.#fileFaults.has(key) && this.#fileFaults.add(key);
    });
    this.#record({ passed: 0, failed: fresh.length, skipped: 0 }, fresh);
  }

  onFatal(error: unknown): void {
    this.fatal ??= typeof error === "string" ? new InputError(error) : error;
    this.schedule.claims.stop();
  }

  #record(counts: Tally, failures: readonly Failure[]): void {
    const { summary, run } = this;
    for (const status of ["passed", "failed", "skipped"] as const) summary[status] += counts[status];
    for (const failure of failures) {
      summary.failedFiles.add(fileOfId(failure.id));
      run.onFailure?.(failure);
    }
    if (run.stopAtFailure && failures.length > 0) {
      summary.stoppedEarly = true;
      this.schedule.claims.stop();
    }
    run.onProgress?.(summary, run.files.length);
  }
}

/** Resolves however many cases fail. It throws only when the run as a whole cannot go on. */
export async function runCases<Result>(run: Run<Result>): Promise<RunSummary> {
  const supervision = new Supervision(run);
  const { schedule } = supervision;
  if (run.signal?.aborted) return supervision.summary;
  run.signal?.addEventListener("abort", () => schedule.claims.stop());
  const workers = run.workers ?? availableParallelism();
  await runRounds(supervision, workers, plainRound);
  if (schedule.resume()) await runUnderVitest(supervision, workers);
  if (supervision.fatal !== undefined) throw supervision.fatal;
  return supervision.summary;
}
