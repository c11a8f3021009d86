import { parentPort, workerData } from "node:worker_threads";
import type { FixtureFile } from "../../fixtures/index.js";
import { getFork } from "../../forks/index.js";
import { loadConfig } from "../../project/index.js";
import { Activity } from "../../support/index.js";
import { findKiller, type Hunter, loadHunters } from "./hunt.js";
import {
  type FatalFixtures,
  type HuntNews,
  type HuntPlace,
  type HuntSetup,
  NO_FIXTURE,
  NO_MUTANT,
} from "./hunt-messages.js";
import { mutantsOf } from "./mutants.js";

/** So that a case which is merely slow kills nothing, a mutant gets this many times as long as the right rules took. */
const MUTANT_TIME_FACTOR = 10;

const { order, share, activity } = workerData as HuntSetup;
const { files, owners, dead, timeout } = order;
const clock = new Activity<HuntPlace>(activity);
const tell = (news: HuntNews) => parentPort?.postMessage(news);

await loadConfig();
const fork = getFork(order.fork);
const hunters: Hunter[] = [];

function load(file: number, fatal: FatalFixtures): void {
  const onStep = (fixture: number) =>
    clock.begin(fixture === NO_FIXTURE ? Infinity : timeout, [file, fixture, NO_MUTANT]);
  const { found, ids, unusable } = loadHunters(files[file] as FixtureFile, fork, { file, fatal, onStep });
  for (const hunter of found) hunters.push(hunter);
  tell({ kind: "loaded", file, cases: found.length, ids, unusable });
  clock.rest();
}

for (const file of files.keys()) {
  const owner = Atomics.compareExchange(owners, file, 0, share.number);
  if (owner === 0 || owner === share.number) load(file, share.fatal.get(file) ?? new Map());
}
for (const [index, mutant] of mutantsOf(fork, order.eips).entries()) {
  if (index < share.nextMutant) continue;
  const killer = findKiller(hunters, fork, mutant, {
    isDead: () => Atomics.load(dead, index) === 1,
    onRun: ({ file, fixture, seconds }) =>
      clock.begin(Math.max(timeout, MUTANT_TIME_FACTOR * seconds), [file, fixture, index]),
  });
  clock.rest();
  if (killer !== undefined) Atomics.store(dead, index, 1);
  tell({ kind: "hunted", mutant: index, killer });
}
