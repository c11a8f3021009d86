import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../support/index.js";
import type { RunReport } from "../run/results.js";
import { htmlReport } from "./html.js";
import { junitReport } from "./junit.js";
import { reportText, warningText } from "./text.js";

const WRITERS = {
  json: (report: RunReport) => `${JSON.stringify(report, null, 2)}\n`,
  junit: junitReport,
  html: htmlReport,
};

/** Where to write each kind of report. */
export type ReportPaths = Partial<Record<keyof typeof WRITERS, string>>;

function requested(paths: ReportPaths) {
  return Object.entries(WRITERS).flatMap(([kind, write]) => {
    const path = paths[kind as keyof ReportPaths];
    return path === undefined ? [] : [{ kind, path, write }];
  });
}

/** Makes the reports' folders, so that a bad path shows before a long run and not after it. */
export function prepareReports(paths: ReportPaths): void {
  for (const { kind, path } of requested(paths)) {
    mkdirSync(dirname(path), { recursive: true });
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new InputError(`--${kind}: ${path} is a folder`);
  }
}

/** Prints the report, writes its files, and returns the exit code: 1 if anything failed or nothing ran. */
export function publishReport(report: RunReport, paths: ReportPaths, whatItRuns: string): number {
  const hasRun = report.results.some(({ status, expectedFailure }) => status !== "skipped" || expectedFailure);
  const warnings = warningText(report);
  if (warnings) console.error(warnings);
  if (!hasRun) {
    const cause = report.results.length > 0 ? "every case was skipped" : `no ${whatItRuns} matched`;
    console.error(`error: nothing ran: in ${report.input}, ${cause}`);
  }
  console.log(reportText(report));
  for (const { path, write } of requested(paths)) writeFileSync(path, write(report));
  return hasRun && report.totals.failed === 0 ? 0 : 1;
}
