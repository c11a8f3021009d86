/** The tables that the terminal and the HTML page both show. */
import { allForks, findFork } from "../../forks/index.js";
import { ascending } from "../../types/index.js";
import { type CaseResult, type Measurement, tally } from "../run/results.js";

export interface Table {
  header: string[];
  rows: (string | number)[][];
}

/** A transition comes just before the fork that it leads to, and unknown names come last. */
function forkRank(name: string): number {
  const fork = findFork(name);
  return fork ? allForks().indexOf(fork.transitionsTo()) - (fork.isTransition() ? 0.5 : 0) : Number.MAX_SAFE_INTEGER;
}

export function tallyTable(results: readonly CaseResult[]): Table {
  const groups = new Map<string, { client: string; fork: string; members: CaseResult[] }>();
  for (const result of results) {
    const { client = "(unreadable input)", fork = "-" } = result;
    const key = `${client}\n${fork}`;
    const group = groups.get(key) ?? { client, fork, members: [] };
    group.members.push(result);
    groups.set(key, group);
  }
  const rows = [...groups.values()]
    .sort((a, b) => ascending(a.client, b.client) || forkRank(a.fork) - forkRank(b.fork))
    .map(({ client, fork, members }) => [client, fork, ...Object.values(tally(members))]);
  return { header: ["Client", "Fork", "Passed", "Failed", "Skipped"], rows };
}

type Measured = CaseResult & { benchmark: Measurement };

export function slowestFirst(results: readonly CaseResult[]): Measured[] {
  return results
    .filter((result): result is Measured => result.benchmark !== undefined)
    .sort((a, b) => a.benchmark.mgasPerSecond - b.benchmark.mgasPerSecond);
}

/** An id without its file. */
export function shortId(id: string): string {
  return id.includes("::") ? id.slice(id.indexOf("::") + 2) : id;
}

export function benchmarkTable(results: readonly CaseResult[]): Table {
  const rows = slowestFirst(results).map(({ id, client = "", benchmark: { mgasPerSecond, gas, seconds } }) => [
    mgasPerSecond.toFixed(1),
    (gas / 1e6).toFixed(1),
    (1000 * seconds).toFixed(0),
    client,
    shortId(id),
  ]);
  return { header: ["Mgas/s", "Mgas", "ms", "Client", "Benchmark"], rows };
}

/** Everything that is known of a result beyond its status, as plain text. */
export function detailsOf({ message, warning, expectedFailure, divergence, reproduce }: CaseResult): string {
  const legend = divergence?.lines.length ? "(- built-in VM, + client; the top of the stack is last)" : undefined;
  return [
    expectedFailure && `Listed as an expected failure: ${expectedFailure}`,
    message,
    warning && `Warning: ${warning}`,
    divergence && `Trace: ${divergence.summary}`,
    ...(divergence?.lines ?? []),
    legend,
    reproduce && `Reproduce: ${reproduce}`,
  ]
    .filter(Boolean)
    .join("\n");
}

export function isUnexpectedPass({ status, expectedFailure }: CaseResult): boolean {
  return status === "passed" && expectedFailure !== undefined;
}

/** A line for each client that passed cases whose reason for a rejection could not be compared. */
export function uncomparedReasons(results: readonly CaseResult[]): string[] {
  const clients = results.filter(({ reasonNotCompared }) => reasonNotCompared).map(({ client }) => client);
  return [...new Set(clients)].map(
    (client) =>
      `Passed ${clients.filter((each) => each === client).length} on ${client} with the reason for a rejection not compared`,
  );
}
