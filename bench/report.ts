import { formatTable } from "../packages/support/index.js";
import { median, type Row, type Timing } from "./measure.js";

const NAME_WIDTH = 90;

function timing(row: Row, client: string): Timing | undefined {
  const outcome = row.outcomes[client];
  return outcome && "times" in outcome ? outcome : undefined;
}

/** The client's time for all the rows together, in each round. */
function totals(rows: readonly Row[], client: string): number[] {
  const sums: number[] = [];
  for (const row of rows) {
    for (const [round, time] of timing(row, client)?.times.entries() ?? []) sums[round] = (sums[round] ?? 0) + time;
  }
  return sums;
}

/** How many times as fast `ours` is on the rows that both passed: the median of the rounds' ratios. */
function speed(rows: readonly Row[], ours: string, other: string): number {
  const passed = rows.filter((row) => timing(row, ours) && timing(row, other));
  const theirs = totals(passed, other);
  return median(totals(passed, ours).map((time, round) => (theirs[round] as number) / time));
}

function groupBy(rows: readonly Row[], keyOf: (row: Row) => string): [string, Row[]][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return [...groups];
}

const caseName = (row: Row) => `${row.group} ${row.name}`.slice(0, NAME_WIDTH);
const fixed = (value: number, digits: number) => (Number.isFinite(value) ? value.toFixed(digits) : "-");

function table(title: string, lines: readonly [string, Row[]][], clients: readonly string[]): string {
  const [ours = "", ...others] = clients;
  const header = [
    [title, "Mgas"],
    clients.map((client) => `${client} ms`),
    others.map((client) => `vs ${client}`),
    clients.map((client) => `${client} MB`),
  ];
  const cells = ([name, rows]: [string, Row[]]) => [
    [
      name,
      fixed(
        rows.reduce((sum, row) => sum + (row.gasUsed ?? Number.NaN) / 1e6, 0),
        0,
      ),
    ],
    clients.map((client) => fixed(median(totals(rows, client)), 1)),
    others.map((client) => fixed(speed(rows, ours, client), 2)),
    clients.map((client) => fixed(Math.max(...rows.flatMap((row) => timing(row, client)?.peakMegabytes ?? [])), 0)),
  ];
  return formatTable(
    header.flat(),
    lines.map((line) => cells(line).flat()),
  );
}

function summary(set: string, rows: readonly Row[], ours: string, other: string): string {
  const ranked = (lines: readonly [string, Row[]][]) =>
    lines
      .map(([name, members]) => ({ name, ratio: speed(members, ours, other) }))
      .filter(({ ratio }) => Number.isFinite(ratio))
      .sort((a, b) => a.ratio - b.ratio);
  const groups = ranked(groupBy(rows, (row) => row.group));
  const cases = ranked(rows.map((row) => [caseName(row), [row]]));
  const geometricMean = Math.exp(cases.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / cases.length);
  const figures = {
    "in total": { name: "", ratio: speed(rows, ours, other) },
    "geometric mean": { name: "", ratio: geometricMean },
    "best group": groups.at(-1),
    "worst group": groups[0],
    "worst case": cases[0],
  };
  const lines = Object.entries(figures).map(([label, figure]) =>
    `  ${label.padEnd(15)}${fixed(figure?.ratio ?? Number.NaN, 2).padStart(7)}  ${figure?.name ?? ""}`.trimEnd(),
  );
  return [`${set}, ${cases.length} cases, ${ours} vs ${other}:`, ...lines].join("\n");
}

export function failuresIn(rows: readonly Row[]): string[] {
  return rows.flatMap(({ group, name, outcomes }) =>
    Object.entries(outcomes).flatMap(([client, outcome]) =>
      "failure" in outcome ? [`FAILED on ${client}: ${group} ${name}: ${outcome.failure}`] : [],
    ),
  );
}

export function formatReport(rows: readonly Row[], clients: readonly string[]): string {
  const [ours = "", ...others] = clients;
  const sets = groupBy(rows, (row) => row.set);
  return [
    table(
      "case",
      rows.map((row) => [caseName(row), [row]]),
      clients,
    ),
    ...sets.map(([set, members]) => table(set, [...groupBy(members, (row) => row.group), ["all", members]], clients)),
    `"vs" is the speed of ${ours} as a multiple of the other client's: the median of the rounds' ratios.`,
    ...sets.flatMap(([set, members]) => others.map((other) => summary(set, members, ours, other))),
    ...failuresIn(rows),
  ].join("\n\n");
}
