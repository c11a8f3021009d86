import { type Markup, markup } from "../../support/index.js";
import { type CaseResult, type RunReport, tally } from "../run/results.js";
import { detailsOf } from "./summaries.js";

function counts(results: readonly CaseResult[]): Markup {
  const { failed, skipped } = tally(results);
  return markup`tests="${results.length}" failures="${failed}" errors="0" skipped="${skipped}"`;
}

function testCase(result: CaseResult): Markup {
  const details = detailsOf(result);
  const message = (result.expectedFailure ?? result.message ?? "").split("\n")[0] ?? "";
  const content = {
    passed: details ? markup`<system-out>${details}</system-out>` : "",
    failed: markup`<failure message="${message}">${details}</failure>`,
    skipped: markup`<skipped message="${message}"/>`,
  }[result.status];
  const group = [result.client, result.fork].filter(Boolean).join(".") || "input";
  return markup`    <testcase name="${result.id}" classname="${group}" file="${result.file}">${content}</testcase>\n`;
}

/** JUnit XML, with a suite for each client. */
export function junitReport({ command, results, seconds }: RunReport): string {
  const suites = [...new Set(results.map(({ client }) => client))].map((client) => {
    const members = results.filter((result) => result.client === client);
    return markup`  <testsuite name="${client ?? "input"}" ${counts(members)}>\n${members.map(testCase)}  </testsuite>\n`;
  });
  const root = markup`<testsuites name="consume ${command}" ${counts(results)} time="${seconds.toFixed(3)}">\n${suites}</testsuites>`;
  // XML has no way at all to write these two characters.
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.text.replace(/[\ufffe\uffff]/g, "")}\n`;
}
