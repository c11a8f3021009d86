import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readFixtureFile } from "../packages/fixtures/index.js";
import { type Case, filesIn, type Kind, kindOf } from "./cases.js";
import { type Client, ClientFailure } from "./clients.js";
import type { Usage } from "./meter.js";

export interface Timing {
  /** The median, in milliseconds. */
  readonly time: number;
  /** The first run, in which the code is new to the client. */
  readonly firstTime: number;
  readonly peakMegabytes: number;
}

export type Outcome = Timing | { readonly failure: string };

export interface Row {
  readonly name: string;
  readonly group: string;
  readonly gasUsed?: number;
  /** By client name. */
  readonly outcomes: Record<string, Outcome>;
}

/** A client that has spent this long on a case is not asked to repeat it: noise is small beside such a time. */
const ENOUGH_MS = 3000;
const MAX_WARM_UP_RUNS = 200;
/** The baseline may take off all but this share of a time, so that noise cannot leave zero. */
const LEAST_SHARE = 0.1;

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2;
}

async function repeat(repeats: number, enough: number, run: () => Promise<Usage>): Promise<Usage[]> {
  const runs: Usage[] = [];
  while (runs.length < repeats && runs.reduce((sum, usage) => sum + usage.milliseconds, 0) < enough)
    runs.push(await run());
  return runs;
}

function timingOf(first: Usage, runs: readonly Usage[], baseline = 0): Timing {
  const net = ({ milliseconds }: Usage) => Math.max(milliseconds - baseline, milliseconds * LEAST_SHARE);
  const peakMegabytes = Math.max(first.peakMegabytes, ...runs.map((usage) => usage.peakMegabytes));
  return { time: median(runs.map(net)), firstTime: net(first), peakMegabytes };
}

async function outcomesOf(clients: ReadonlyMap<string, Client>, time: (client: Client) => Promise<Timing>) {
  const outcomes: Record<string, Outcome> = {};
  for (const [name, client] of clients) {
    outcomes[name] = await time(client).catch((error) => {
      if (error instanceof ClientFailure) return { failure: error.message };
      throw error;
    });
  }
  return outcomes;
}

export interface Schedule {
  readonly repeats: number;
  /** Milliseconds of runs that do not count, after the first. */
  readonly warmUp: number;
}

export async function measureCase(
  clients: ReadonlyMap<string, Client>,
  { name, group, kind, fixture, baseline, gasUsed }: Case,
  { repeats, warmUp }: Schedule,
  scratch: string,
): Promise<Row> {
  const write = (file: string, contents: object) => {
    writeFileSync(join(scratch, file), JSON.stringify({ [name]: contents }));
    return [join(scratch, file)];
  };
  const [casePaths, baselinePaths] = [write("case.json", fixture), baseline && write("baseline.json", baseline)];
  const outcomes = await outcomesOf(clients, async (client) => {
    const setUps = baselinePaths ? await repeat(3, ENOUGH_MS, () => client.run(kind, baselinePaths)) : [];
    const run = () => client.run(kind, casePaths);
    const first = await run();
    const isSlow = first.milliseconds > ENOUGH_MS;
    if (!isSlow) await repeat(MAX_WARM_UP_RUNS, warmUp, run);
    const runs = isSlow ? [first] : await repeat(repeats, ENOUGH_MS, run);
    return timingOf(first, runs, baseline && median(setUps.map((usage) => usage.milliseconds)));
  });
  return { name, group, gasUsed, outcomes };
}

/** Times a whole folder as it is, in a new process each time, start-up included. */
export async function* measureFolder(
  clients: ReadonlyMap<string, Client>,
  folder: string,
  filter: RegExp,
  repeats: number,
): AsyncGenerator<Row> {
  const paths: Record<Kind, string[]> = { state: [], blockchain: [] };
  for (const { path } of filesIn(folder)) {
    if (!filter.test(path)) continue;
    const [first] = readFixtureFile(path);
    const kind = first && kindOf(first.parse());
    if (kind) paths[kind].push(path);
  }
  for (const kind of ["state", "blockchain"] as const) {
    if (paths[kind].length === 0) continue;
    const outcomes = await outcomesOf(clients, async (client) => {
      const runs = await repeat(repeats, Infinity, () => client.run(kind, paths[kind]).finally(client.stop));
      return timingOf(runs[0] as Usage, runs);
    });
    yield { name: `${paths[kind].length} files of ${kind} tests`, group: folder, outcomes };
  }
}
