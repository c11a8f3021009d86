/** The report on a terminal. */

import { formatTable, indent, paint, printable, type Style, tallyLine } from "../../support/index.js";
import type { CaseResult, RunReport } from "../run/results.js";
import { benchmarkTable, detailsOf, isUnexpectedPass, type Table, tallyTable, uncomparedReasons } from "./summaries.js";

const MAX_LISTED = { failures: 50, warnings: 5, unexpectedPasses: 20 };

function title({ id, client }: CaseResult): string {
  return printable(client === undefined ? id : `${id} on ${client}`).replaceAll("\n", " ");
}

function listed(results: readonly CaseResult[], limit: number, label: string, style: Style): string[] {
  // Those with a trace have the most to tell.
  const shown = results.toSorted((a, b) => Number(!a.divergence) - Number(!b.divergence)).slice(0, limit);
  const entries = shown.map(
    (result) => `${paint(style, label)} ${title(result)}\n${indent(printable(detailsOf(result)))}`,
  );
  const more = results.length - shown.length;
  return more > 0 ? [...entries, `${label} and ${more} more; --json, --junit and --html list them all`] : entries;
}

function skipReasons(results: readonly CaseResult[]): string {
  const counts = new Map<string, number>();
  for (const { status, client, expectedFailure, message } of results) {
    if (status !== "skipped") continue;
    const reason = `on ${client}: ${expectedFailure === undefined ? message : `expected failure: ${expectedFailure}`}`;
    counts.set(reason, (counts.get(reason) ?? 0) + 1);
  }
  return [...counts].map(([reason, count]) => `Skipped ${count} ${printable(reason)}`).join("\n");
}

function tableText({ header, rows }: Table): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  return rows.length === 0 ? "" : formatTable(header, cells);
}

/** Warnings, which belong on standard error. */
export function warningText({ results }: RunReport): string {
  const warned = results.filter(({ warning }) => warning !== undefined);
  return listed(warned, MAX_LISTED.warnings, "WARNING", "yellow").join("\n");
}

export function reportText({ results, totals }: RunReport): string {
  const failures = results.filter(({ status }) => status === "failed");
  return [
    ...listed(failures, MAX_LISTED.failures, "FAILED", "red"),
    ...listed(results.filter(isUnexpectedPass), MAX_LISTED.unexpectedPasses, "UNEXPECTED PASS", "yellow"),
    tableText(benchmarkTable(results)),
    tableText(tallyTable(results)),
    skipReasons(results),
    printable(uncomparedReasons(results).join("\n")),
    tallyLine(totals),
  ]
    .filter(Boolean)
    .join("\n\n");
}
