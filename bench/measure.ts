import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readFixtureFile } from "../packages/fixtures/index.js";
import { Progress, withTemporaryFolder } from "../packages/support/index.js";
import { type Case, type CaseSet, casesIn, filesIn, type Kind, kindOf } from "./cases.js";
import { type Client, ClientFailure } from "./clients.js";
import type { Usage } from "./meter.js";
import { openingTest } from "./state-tests.js";

export interface Timing {
  /** In milliseconds, one for each round. */
  readonly times: number[];
  readonly peakMegabytes: number;
}

export type Outcome = Timing | { readonly failure: string };

export interface Row {
  readonly set: string;
  readonly name: string;
  readonly group: string;
  readonly gasUsed?: number;
  /** By client name. */
  readonly outcomes: Record<string, Outcome>;
}

export interface Schedule {
  /** Rounds, each in new processes. */
  readonly repeats: number;
  /** Milliseconds of runs that do not count, before the one that does. */
  readonly warmUp: number;
  readonly filter: RegExp;
}

type Clients = ReadonlyMap<string, Client>;

const MAX_WARM_UP_RUNS = 200;
/** The baseline may take off all but this share of a time, so that noise cannot leave zero. */
const LEAST_SHARE = 0.1;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2;
}

/** Noise matters little to a time that is this long, and this many times the first client's. It is taken only once. */
const FAR_BEHIND = { milliseconds: 100, ratio: 4 };

function farBehindTime({ outcomes }: Row, { times: [time = 0] }: Timing): number | undefined {
  const [first] = Object.values(outcomes);
  const leading = first && "times" in first ? (first.times[0] as number) : Infinity;
  return time > Math.max(FAR_BEHIND.milliseconds, FAR_BEHIND.ratio * leading) ? time : undefined;
}

/** Adds one round to the row. A client that has failed it is not asked again. */
async function timeRound(row: Row, clients: Clients, time: (client: Client) => Promise<Usage>): Promise<void> {
  const { outcomes } = row;
  for (const [name, client] of clients) {
    const earlier = outcomes[name] ?? { times: [], peakMegabytes: 0 };
    if ("failure" in earlier) continue;
    const known = client.isSlow ? farBehindTime(row, earlier) : undefined;
    try {
      const { milliseconds, peakMegabytes } = known ? { milliseconds: known, peakMegabytes: 0 } : await time(client);
      outcomes[name] = {
        times: [...earlier.times, milliseconds],
        peakMegabytes: Math.max(earlier.peakMegabytes, peakMegabytes),
      };
    } catch (error) {
      if (!(error instanceof ClientFailure)) throw error;
      outcomes[name] = { failure: error.message };
    }
  }
}

function writeFixtures(path: string, fixtures: readonly object[]): string[] {
  writeFileSync(path, JSON.stringify({ ...fixtures }));
  return [path];
}

/** Writes the case's files, and returns what times it on a client. */
function prepare({ kind, fixtures, baseline }: Case, stem: string, warmUp: number) {
  const paths = writeFixtures(`${stem}.json`, fixtures);
  const baselinePaths = baseline && writeFixtures(`${stem}-baseline.json`, baseline);
  return async (client: Client): Promise<Usage> => {
    for (let runs = 0, spent = 0; runs < MAX_WARM_UP_RUNS && spent < warmUp; runs++)
      spent += (await client.run(kind, paths)).milliseconds;
    const { milliseconds, peakMegabytes } = await client.run(kind, paths);
    // The baseline comes second, so that it leaves nothing in a cache for the case.
    const net = milliseconds - (baselinePaths ? (await client.run(kind, baselinePaths)).milliseconds : 0);
    return { milliseconds: Math.max(net, milliseconds * LEAST_SHARE), peakMegabytes };
  };
}

/** In each round, a client runs every case once, in one new process. */
export function measureCases(clients: Clients, set: CaseSet, { repeats, warmUp, filter }: Schedule): Promise<Row[]> {
  const progress = new Progress(set.name, 0);
  return withTemporaryFolder(async (scratch) => {
    const opening = writeFixtures(join(scratch, "opening.json"), [openingTest()]);
    const cases = Array.from(casesIn(set.folders, filter), (benchmark, index) => {
      const { name, group, gasUsed } = benchmark;
      const row: Row = { set: set.name, name, group, gasUsed, outcomes: {} };
      return { row, time: prepare(benchmark, join(scratch, `${index}`), warmUp) };
    });
    progress.total = repeats * cases.length;
    for (let round = 0; round < repeats && cases.length > 0; round++) {
      for (const client of clients.values()) await client.run("state", opening);
      for (const { row, time } of cases) {
        await timeRound(row, clients, time);
        progress.advance(1, row.name);
      }
      for (const client of clients.values()) client.stop();
    }
    return cases.map(({ row }) => row);
  }).finally(() => progress.finish());
}

/** Times the set's files as they are, all together, in a new process each time, start-up included. */
export async function measureWhole(clients: Clients, set: CaseSet, { repeats, filter }: Schedule): Promise<Row[]> {
  const paths: Record<Kind, string[]> = { state: [], blockchain: [] };
  for (const { path } of set.folders.flatMap(filesIn)) {
    if (!filter.test(path)) continue;
    const [first] = readFixtureFile(path);
    const kind = first && kindOf(first.parse());
    if (kind) paths[kind].push(path);
  }
  const rows: Row[] = [];
  for (const kind of ["state", "blockchain"] as const) {
    if (paths[kind].length === 0) continue;
    const row = { set: set.name, name: `${paths[kind].length} files`, group: `${kind} tests`, outcomes: {} };
    for (let round = 0; round < repeats; round++)
      await timeRound(row, clients, (client) => client.run(kind, paths[kind]).finally(client.stop));
    rows.push(row);
  }
  return rows;
}
