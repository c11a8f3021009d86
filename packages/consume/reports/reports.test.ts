import { expect, test } from "vitest";
import { type CaseResult, measurement, type RunReport, tally } from "../run/results.js";
import { htmlReport } from "./html.js";
import { junitReport } from "./junit.js";
import { reportText } from "./text.js";

const HOSTILE = `</script><b a="1">&\x1b[2J\x00`;
const common = { file: "a.json", client: "geth", format: "state_test", fork: "Prague" } as const;

function reportOf(...results: CaseResult[]): RunReport {
  return {
    command: "direct",
    input: "in",
    clients: [{ name: "geth", kind: "geth" }],
    seconds: 1,
    totals: tally(results),
    results,
  };
}

const hostile = reportOf(
  { ...common, id: HOSTILE, status: "failed", message: HOSTILE },
  { ...common, id: "b", status: "skipped", message: "why" },
);

test("ids and client output stay text in every report", () => {
  const escaped = "&#60;/script&#62;&#60;b a=&#34;1&#34;&#62;&#38;";
  expect(junitReport(hostile)).toContain(
    `<testcase name="${escaped}" classname="geth.Prague" file="a.json"><failure message="${escaped}">`,
  );
  expect(junitReport(hostile)).toContain('<testsuite name="geth" tests="2" failures="1" errors="0" skipped="1">');
  expect(htmlReport(hostile)).not.toContain("<b a");
  expect(reportText(hostile)).toContain('FAILED </script><b a="1">& on geth\n');
});

test("the table has a row for each client and fork, in the forks' order", () => {
  const forks = ["Prague", "Berlin", "CancunToPragueAtTime15k", "Prague"];
  expect(reportText(reportOf(...forks.map((fork) => ({ ...common, fork, id: "a", status: "passed" as const }))))).toBe(
    `Client  Fork                     Passed  Failed  Skipped
geth    Berlin                        1       0        0
geth    CancunToPragueAtTime15k       1       0        0
geth    Prague                        2       0        0

4 passed, 0 failed, 0 skipped`,
  );
});

test("benchmarks are listed slowest first", () => {
  const timed = (id: string, ms: number): CaseResult => ({
    ...common,
    id,
    status: "passed",
    benchmark: measurement(30e6, ms),
  });
  const [, ...rows] = reportText(reportOf(timed("f::quick", 100), timed("f::slow", 2000))).split("\n");
  expect(rows.slice(0, 2).map((row) => row.trim().split(/ +/))).toEqual([
    ["15.0", "30.0", "2000", "geth", "slow"],
    ["300.0", "30.0", "100", "geth", "quick"],
  ]);
});
