/** A worker's part in one test file: it claims batches of cases, runs the action on them, and reports. */
import { relative } from "node:path";
import { describeError } from "../../project/index.js";
import { OutputError, onWarning } from "../../support/index.js";
import { withPlace } from "../explain/failure.js";
import { type Marks, SkippedCase, type SourceLocation, type TestDefinition } from "../test-case.js";
import type { CaseAction } from "./action.js";
import {
  type BatchReport,
  type FileReport,
  failureOf,
  type Job,
  type RunSettings,
  type WorkerMessage,
} from "./messages.js";
import { type Batch, batchesOf, isNamed, isSlow, type SelectedCase, type Selector } from "./selection.js";
import type { CaseClock, Claims } from "./shared-memory.js";
import { unexpectedPass } from "./test-faults.js";
import { FILLERS_ID, type PlacedWarning } from "./warning-log.js";

/** How many times the time limit a case gets that is known to be slow. */
const SLOW_FACTOR = 20;
/** Once a case has taken its worker down, its test's other cases get this share, or a whole matrix would wait it out. */
const SUSPECT_FACTOR = 0.1;
const MIN_SUSPECT_SECONDS = 5;
const PROGRESS_INTERVAL_MS = 200;

export interface WorkerContext extends RunSettings {
  readonly claimed: Claims;
  readonly clock: CaseClock;
  readonly select: Selector;
  readonly perform: CaseAction<unknown>;
  send(message: WorkerMessage): void;
}

type Outcome = { readonly status: "passed" | "skipped" } | { readonly status: "failed"; readonly message: string };

export class FileRun {
  readonly report: FileReport = {
    kind: "file",
    failures: [],
    warnings: [],
    selectedCases: 0,
    testsWithoutFork: 0,
    benchmarksLeftOut: 0,
    imports: [],
  };
  /** All of a file's tests are defined before the first runs. */
  testCount = 0;
  #batchCount = 0;
  /** The part of the file that one case of the running test is, and what has been done but not yet told. */
  readonly #progress = { perCase: 0, untold: 0, toldAt: performance.now() };

  constructor(
    private readonly context: WorkerContext,
    private readonly job: Job,
  ) {
    this.#collectWarnings(this.report.warnings);
  }

  /** From here on, warnings are of this case, or test, or else of the file. */
  #collectWarnings(into: PlacedWarning[], running?: string, title?: string): void {
    const { file } = this.job;
    onWarning(({ test = running, ...warning }) => {
      const id = test === undefined ? file.id : `${file.id}::${test}`;
      const place = file.isFiller ? { id: FILLERS_ID, title: title ? `${file.id}::${title}` : id } : { id, title };
      into.push({ ...warning, ...place });
    });
  }

  fail(error: unknown, test?: string): void {
    const message = describeError(error, this.context.project.root);
    this.report.failures.push(failureOf(this.job.file, test, message));
  }

  async runTest(test: TestDefinition): Promise<void> {
    if (!isNamed(this.job.file, test)) return;
    this.#collectWarnings(this.report.warnings, test.name);
    try {
      await this.#runForks(test);
    } catch (error) {
      if (!(error instanceof OutputError)) return this.fail(error, test.name);
      this.context.claimed.stop();
      this.context.send({ kind: "fatal", message: error.message });
    } finally {
      this.#collectWarnings(this.report.warnings);
    }
  }

  async #runForks(test: TestDefinition): Promise<void> {
    const { claimed, select, selection } = this.context;
    const { file, index, redo, casualties } = this.job;
    let [hasFork, isLeftOut, isSuspect] = [false, false, false];
    for (const fork of selection.forks) {
      if (claimed.isStopped) return;
      const { cases, isValid, benchmarksLeftOut } = select(file, test, fork);
      hasFork ||= isValid;
      isLeftOut ||= benchmarksLeftOut;
      const share = this.#shareOf(cases);
      this.#progress.perCase = 1 / (this.testCount * selection.forks.length * share.length);
      for (const batch of batchesOf(share)) {
        const number = this.#batchCount++;
        isSuspect ||= casualties.some((casualty) => casualty.batch === number);
        if (number === redo || claimed.claim(index, number)) await this.#runBatch(batch, number, isSuspect);
      }
    }
    if (!hasFork) this.report.testsWithoutFork++;
    if (isLeftOut) this.report.benchmarksLeftOut++;
  }

  /** Deals cases to shards in turn. Each file starts at another shard, so that small files spread too. */
  #shareOf(cases: SelectedCase[]): SelectedCase[] {
    const { shard } = this.context.selection;
    const first = this.job.index + this.report.selectedCases;
    this.report.selectedCases += cases.length;
    return shard ? cases.filter((_, position) => (first + position) % shard.count === shard.index - 1) : cases;
  }

  async #runBatch(batch: Batch, number: number, isSuspect: boolean): Promise<void> {
    const { claimed, clock, perform, counting, stopAtFailure, timeout } = this.context;
    const report: BatchReport = {
      kind: "batch",
      passed: 0,
      failed: 0,
      skipped: 0,
      failures: [],
      warnings: [],
      results: [],
    };
    for (const [position, selected] of batch.cases.entries()) {
      const casualty = this.job.casualties.find((place) => place.batch === number && place.position === position);
      if (claimed.isStopped) break;
      clock.begin(this.#timeLimit(selected, isSuspect), [number, position]);
      this.#collectWarnings(report.warnings, selected.test.name, selected.testCase.title);
      const outcome: Outcome = casualty
        ? { status: "failed", message: casualty.message }
        : await this.#runCase(selected, batch, report.results);
      this.#collectWarnings(this.report.warnings, selected.test.name);
      this.#advance();
      report[outcome.status] += counting === "fixtures" ? selected.formats.length : 1;
      if (outcome.status !== "failed") continue;
      const { file, test, testCase } = selected;
      const message = this.#located(outcome.message, test.location);
      report.failures.push({ ...failureOf(file, testCase.title, message), fork: testCase.fork.name() });
      if (stopAtFailure) claimed.stop();
    }
    clock.begin(timeout * SLOW_FACTOR);
    const result = perform.endBatch?.(batch);
    if (result !== undefined) report.results.push(result);
    this.context.send(report);
    clock.begin(timeout);
  }

  #advance(): void {
    const progress = this.#progress;
    progress.untold += progress.perCase;
    if (performance.now() - progress.toldAt < PROGRESS_INTERVAL_MS) return;
    this.context.send({ kind: "progress", file: this.job.file.id, share: progress.untold });
    [progress.untold, progress.toldAt] = [0, performance.now()];
  }

  #timeLimit(selected: SelectedCase, isSuspect: boolean): number {
    const limit = this.context.timeout * (selected.file.isFiller || isSlow(selected) ? SLOW_FACTOR : 1);
    return isSuspect ? Math.min(limit, Math.max(limit * SUSPECT_FACTOR, MIN_SUSPECT_SECONDS)) : limit;
  }

  async #runCase(selected: SelectedCase, batch: Batch, results: unknown[]): Promise<Outcome> {
    const { skip, xfail }: Partial<Marks> = this.context.perform.ignoresMarks ? {} : selected.testCase.marks;
    if (skip !== undefined) return { status: "skipped" };
    try {
      const result = await this.context.perform.run(selected, batch);
      if (xfail !== undefined) return { status: "failed", message: unexpectedPass(xfail) };
      if (result !== undefined) results.push(result);
      return { status: "passed" };
    } catch (error) {
      if (error instanceof OutputError) throw error;
      if (error instanceof SkippedCase || xfail !== undefined) return { status: "skipped" };
      return { status: "failed", message: describeError(error, this.context.project.root) };
    }
  }

  /** A failure that names no line of the test gets its first. */
  #located(message: string, { file, line }: SourceLocation): string {
    const path = relative(this.context.project.root, file);
    const name = path.startsWith("..") ? file : path;
    return message.includes(`${name}:`) ? message : withPlace(message, `${name}:${line}`);
  }
}
