/** The parts of the benchmark that measure `fill`, each beside its baseline in one run. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { findBinary, notFoundMessage } from "../../packages/clients/index.js";
import { InputError, packagePath } from "../../packages/support/index.js";
import { inputPath } from "../corpus.js";
import { slotChanges } from "./one-slot.js";
import { checkout, generatedProject, project, storedProject } from "./projects.js";
import { fill, Rounds, runNode } from "./samples.js";

export interface FillSettings {
  readonly repeats: number;
  /** A commit. */
  readonly baseline: string;
  readonly evmBin?: string;
}

export type FillRow = [measurement: string, result: string, detail: string];

const PRAGUE = ["--fork", "Prague"];
const FOUR_FORKS = ["--from", "Shanghai", "--until", "Osaka"];

const times = (ratio: number) => `${ratio.toFixed(2)}x`;
const mixedProject = () => storedProject("mixed-state", "mixed-chains");

function startingProject(evmfill: string): string {
  const root = project();
  runNode(root, [join(evmfill, "bin/evmfill.js"), "init"]);
  return root;
}

function baseline({ baseline: commit, repeats }: FillSettings): FillRow[] {
  const evmfill = checkout(commit);
  const suite = project();
  cpSync(join(evmfill, "tests"), join(suite, "tests"), { recursive: true });
  const compare = (name: string, root: string, flags: string[], count: number): FillRow => {
    const rounds = new Rounds(count, { old: () => fill(root, flags, { evmfill }), now: () => fill(root, flags) });
    const fixtures = rounds.median(({ now }) => now.fixtures);
    if (fixtures !== rounds.median(({ old }) => old.fixtures))
      throw new InputError(`${name}: ${commit} fills another number of fixtures`);
    const rate = rounds.median(({ now }) => fixtures / now.seconds).toFixed(0);
    const detail = `${rounds.times("old", "now")}, ${fixtures} fixtures, ${rate} a second`;
    return [`${name}: speed / ${commit}'s`, times(rounds.ratio("old", "now")), detail];
  };
  return [
    compare("its Prague suite", suite, PRAGUE, repeats),
    compare("a mixed project", mixedProject(), FOUR_FORKS, 2 * repeats - 1),
    compare("one test", startingProject(evmfill), PRAGUE, 2 * repeats - 1),
  ];
}

function start({ repeats }: FillSettings): FillRow[] {
  const ours = startingProject(packagePath());
  const empty = project({ "empty.test.ts": 'import { test } from "vitest";\ntest("empty", () => {});' });
  const rounds = new Rounds(2 * repeats - 1, {
    fill: () => fill(ours, PRAGUE, { allCores: true }),
    vitest: () =>
      runNode(empty, [packagePath("node_modules/vitest/vitest.mjs"), "run", "--no-cache"], { allCores: true }),
  });
  return [
    [
      "one test: time / vitest's on an empty one",
      times(rounds.ratio("fill", "vitest")),
      rounds.times("fill", "vitest"),
    ],
  ];
}

/** The fill through geth is slow, and so runs once. */
function t8n({ evmBin = "geth" }: FillSettings): FillRow[] {
  if (findBinary(evmBin) === undefined) throw new InputError(notFoundMessage(evmBin));
  const root = mixedProject();
  const [ours, geth] = [fill(root, FOUR_FORKS), fill(root, [...FOUR_FORKS, "--evm-bin", evmBin])];
  if (geth.rootHash !== ours.rootHash) throw new InputError("the fill through geth gave other fixtures");
  const detail = `${geth.seconds.toFixed(2)} s / ${ours.seconds.toFixed(2)} s`;
  return [["a mixed project: speed / --evm-bin geth's", times(geth.seconds / ours.seconds), detail]];
}

function scale(): FillRow[] {
  const [large, small] = [fill(generatedProject(200), PRAGUE), fill(generatedProject(20), PRAGUE)];
  const sizes = `${large.fixtures} / ${small.fixtures} fixtures`;
  return [
    [
      `${sizes}: time`,
      times(large.seconds / small.seconds),
      `${large.seconds.toFixed(2)} s / ${small.seconds.toFixed(2)} s`,
    ],
    [
      `${sizes}: memory`,
      times(large.megabytes / small.megabytes),
      `${large.megabytes.toFixed(0)} MB / ${small.megabytes.toFixed(0)} MB`,
    ],
  ];
}

function chains({ repeats }: FillSettings): FillRow[] {
  const root = storedProject("long-chain");
  const chain = (length: number) => () => fill(root, [...PRAGUE, `tests/long-chain.test.ts::blocks_${length}`]);
  const rounds = new Rounds(repeats, { one: chain(1), short: chain(200), long: chain(2000) });
  const growth = rounds.median(({ one, short, long }) => (long.seconds - one.seconds) / (short.seconds - one.seconds));
  const longest = chain(8200)();
  return [
    ["2000 / 200 blocks: time, less one block's", times(growth), rounds.times("long", "short", "one")],
    [
      "8200 blocks, under the default time limit",
      `${longest.seconds.toFixed(1)} s`,
      `${longest.megabytes.toFixed(0)} MB`,
    ],
  ];
}

function slots({ repeats }: FillSettings): FillRow[] {
  const rounds = new Rounds(2 * repeats + 1, { small: slotChanges(1000), large: slotChanges(100_000) });
  return [
    ["one slot of 100000 / of 1000: time", times(rounds.ratio("large", "small")), rounds.times("large", "small")],
  ];
}

function fillers(): FillRow[] {
  const flags = ["--fork", "Cancun", inputPath("corpus:fillers/src")];
  const { megabytes, seconds, fixtures } = fill(project(), flags, { allCores: true });
  return [
    ["the filler corpus: peak memory", `${megabytes.toFixed(0)} MB`, `${seconds.toFixed(0)} s, ${fixtures} fixtures`],
  ];
}

export const FILL_PARTS = { baseline, start, t8n, scale, chains, slots, fillers } satisfies Record<
  string,
  (settings: FillSettings) => FillRow[]
>;
