/** What a run of tests prints: progress, failures and warnings on standard error. */
import { beforeExit, indent, Progress, paint, printable, shellLine, tallyLine } from "../../support/index.js";
import { FailureLog } from "./failure-log.js";
import type { Failure } from "./messages.js";
import type { RunListener, RunSummary } from "./run-cases.js";
import { fileOfId } from "./selection.js";
import type { WarningLog } from "./warning-log.js";

/** Further causes get one line each. */
const MAX_EXPLAINED = 20;
const MAX_NAMED_CASES = 3;

export interface Reporter extends RunListener {
  /** Takes the progress bar away, and prints the failures and warnings, whose counts are known only at the end. */
  finish(): void;
}

function othersLine(first: Failure, others: readonly string[]): string[] {
  if (others.length === 0) return [];
  const names = others.slice(0, MAX_NAMED_CASES).map((id) => id.replace(`${fileOfId(first.id)}::`, ""));
  const rest = others.length - names.length;
  return [
    `${others.length + 1} cases fail for this cause. The others: ${names.join(", ")}${rest > 0 ? ` and ${rest} more` : ""}`,
  ];
}

/** `rerun` gives the words of the command that runs one failure again. */
export function createReporter(label: string, rerun: (failure: Failure) => string[]): Reporter {
  const progress = new Progress(label, 0);
  const failures = new FailureLog();
  let filesDone = 0;
  let warnings: WarningLog | undefined;
  const printFailures = () => {
    progress.finish();
    for (const [rank, { first, others }] of failures.take().entries()) {
      const heading = `${paint("red", "FAIL", process.stderr)} ${printable(first.id)}`;
      const message = printable(first.message);
      if (rank >= MAX_EXPLAINED) {
        const more = others.length > 0 ? ` and ${counted(others.length, "more case")}` : "";
        console.error(`${heading}${more}: ${message.replace(/\n\s*/g, " ").slice(0, 200)}`);
        continue;
      }
      const command = paint("dim", `Run it again: ${shellLine(rerun(first))}`, process.stderr);
      console.error(
        `${heading}\n${indent([message, ...othersLine(first, others).map(printable), command].join("\n"))}\n`,
      );
    }
  };
  // Whoever interrupts a long run still gets the failures so far.
  let printAtExit: (() => void) | undefined;
  return {
    onFailure(failure) {
      failures.add(failure);
      printAtExit ??= beforeExit(printFailures);
    },
    onProgress(summary, fileCount) {
      progress.total = fileCount;
      progress.advance(summary.filesDone - filesDone, tallyLine(summary));
      ({ filesDone, warnings } = summary);
    },
    finish() {
      printAtExit?.();
      printFailures();
      for (const text of warnings?.texts() ?? []) {
        console.error(`${paint("yellow", "WARN", process.stderr)} ${printable(text)}`);
      }
    },
  };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The lines before the tally, on what did not run, and on warnings. */
export function omissions({ testsWithoutFork, benchmarksLeftOut, stoppedEarly, warnings }: RunSummary): string[] {
  return [
    testsWithoutFork > 0 && `${counted(testsWithoutFork, "test")} matched no fork of this run`,
    benchmarksLeftOut > 0 && `${counted(benchmarksLeftOut, "benchmark")} left out; select them with -m benchmark`,
    stoppedEarly && "Stopped at the first failure",
    warnings.count > 0 && counted(warnings.count, "warning"),
  ].filter((line) => line !== false);
}
