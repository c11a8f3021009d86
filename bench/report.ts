import { formatTable } from "../packages/support/index.js";
import type { Row, Timing } from "./measure.js";

const NAME_WIDTH = 90;

function timing(row: Row, client: string): Timing | undefined {
  const outcome = row.outcomes[client];
  return outcome && "time" in outcome ? outcome : undefined;
}

/** How many times as fast as `other` the first client is, for each case that both passed. */
function speedRatios(rows: readonly Row[], ours: string, other: string, field: "time" | "firstTime"): number[] {
  return rows.flatMap((row) => {
    const [our, their] = [timing(row, ours), timing(row, other)];
    return our && their ? [their[field] / our[field]] : [];
  });
}

const geometricMean = (values: readonly number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const fixed = (value: number | undefined, digits: number) =>
  Number.isFinite(value) ? (value as number).toFixed(digits) : "-";

function caseTable(rows: readonly Row[], clients: readonly string[]): string {
  const [ours = "", ...others] = clients;
  const header = [
    ["case", "Mgas"],
    clients.map((client) => `${client} ms`),
    others.flatMap((client) => [`vs ${client}`, "first run"]),
    clients.map((client) => `${client} MB`),
  ];
  const cells = (row: Row) => [
    [`${row.group.split("/").at(-1)} ${row.name}`.slice(0, NAME_WIDTH), fixed(row.gasUsed && row.gasUsed / 1e6, 0)],
    clients.map((client) => fixed(timing(row, client)?.time, 1)),
    others.flatMap((client) =>
      (["time", "firstTime"] as const).map((field) => fixed(speedRatios([row], ours, client, field)[0], 2)),
    ),
    clients.map((client) => fixed(timing(row, client)?.peakMegabytes, 0)),
  ];
  return formatTable(
    header.flat(),
    rows.map((row) => cells(row).flat()),
  );
}

/** Each folder that holds cases, at any depth, is a group. */
function groupsOf(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>([["all", [...rows]]]);
  for (const row of rows) {
    const parts = row.group.split("/");
    for (let depth = 1; depth <= parts.length; depth++) {
      const group = parts.slice(0, depth).join("/");
      groups.set(group, [...(groups.get(group) ?? []), row]);
    }
  }
  // A folder that holds only another, or everything, says nothing new.
  const seen = new Set<string>();
  const distinct = [...groups].reverse().filter(([, members]) => {
    const key = `${rows.indexOf(members[0] as Row)} ${members.length}`;
    return !seen.has(key) && seen.add(key);
  });
  return new Map(distinct.reverse());
}

function groupTable(rows: readonly Row[], clients: readonly string[]): string {
  const [ours = "", ...others] = clients;
  const header = [
    ["group", "cases"],
    others.flatMap((client) => [`vs ${client}`, "worst", "first run"]),
    clients.map((client) => `${client} MB`),
  ];
  const cells = ([group, members]: [string, Row[]]) => [
    [group, `${members.length}`],
    others.flatMap((client) => {
      const ratios = speedRatios(members, ours, client, "time");
      const firstRatios = speedRatios(members, ours, client, "firstTime");
      return [geometricMean(ratios), Math.min(...ratios), geometricMean(firstRatios)].map((ratio) => fixed(ratio, 2));
    }),
    clients.map((client) => fixed(Math.max(...members.flatMap((row) => timing(row, client)?.peakMegabytes ?? [])), 0)),
  ];
  return formatTable(
    header.flat(),
    Array.from(groupsOf(rows), (group) => cells(group).flat()),
  );
}

export function failuresIn(rows: readonly Row[]): string[] {
  return rows.flatMap(({ group, name, outcomes }) =>
    Object.entries(outcomes).flatMap(([client, outcome]) =>
      "failure" in outcome ? [`FAILED on ${client}: ${group} ${name}: ${outcome.failure}`] : [],
    ),
  );
}

export function formatReport(rows: readonly Row[], clients: readonly string[]): string {
  const legend = `"vs" is the speed of ${clients[0]} as a multiple of the other client's; for a group, the geometric mean.`;
  return [caseTable(rows, clients), groupTable(rows, clients), legend, ...failuresIn(rows)].join("\n\n");
}
