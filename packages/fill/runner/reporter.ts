/** What a run of tests prints: progress, failures and warnings on standard error. */
import { indent, Progress, paint, printable, shellLine, tallyLine } from "../../support/index.js";
import type { Failure } from "./messages.js";
import type { RunListener, RunSummary } from "./run-cases.js";
import type { WarningLog } from "./warning-log.js";

/** A broken helper can fail thousands of cases alike. */
const MAX_EXPLAINED = 20;

export interface Reporter extends RunListener {
  /** Takes the progress bar away, and prints the warnings, whose counts are known only at the end. */
  finish(): void;
}

/** `rerun` gives the words of the command that runs one failure again. */
export function createReporter(label: string, rerun: (failure: Failure) => string[]): Reporter {
  const progress = new Progress(label, 0);
  let [failures, filesDone] = [0, 0];
  let warnings: WarningLog | undefined;
  return {
    onFailure(failure) {
      const heading = `${paint("red", "FAIL", process.stderr)} ${printable(failure.id)}`;
      const message = printable(failure.message);
      if (++failures > MAX_EXPLAINED)
        return progress.log(`${heading}: ${message.replace(/\n\s*/g, " ").slice(0, 200)}`);
      const command = paint("dim", `Run it again: ${printable(shellLine(rerun(failure)))}`, process.stderr);
      progress.log(`${heading}\n${indent(`${message}\n${command}`)}\n`);
    },
    onProgress(summary, fileCount) {
      progress.total = fileCount;
      progress.advance(summary.filesDone - filesDone, tallyLine(summary));
      ({ filesDone, warnings } = summary);
    },
    finish() {
      progress.finish();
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
