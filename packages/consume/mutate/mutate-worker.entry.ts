import { parentPort, workerData } from "node:worker_threads";
import type { FixtureFile } from "../../fixtures/index.js";
import { getFork } from "../../forks/index.js";
import { loadConfig } from "../../project/index.js";
import { findKiller, type Hunter, loadHunters } from "./hunt.js";
import { mutantsOf } from "./mutants.js";

export interface HuntOrder {
  readonly fork: string;
  readonly eips?: readonly number[];
  readonly files: readonly FixtureFile[];
  /** Shared: the position of the next file that no thread has taken. */
  readonly nextFile: Int32Array;
  /** Shared: one flag for each mutant. */
  readonly dead: Int32Array;
}

export type HuntNews =
  | { readonly kind: "loaded"; readonly cases: number }
  | { readonly kind: "unusable"; readonly cause: string }
  | { readonly kind: "hunted"; readonly mutant: number; readonly killer?: string };

const { files, nextFile, dead, ...order } = workerData as HuntOrder;
const tell = (news: HuntNews) => parentPort?.postMessage(news);

await loadConfig();
const fork = getFork(order.fork);
const hunters: Hunter[] = [];
for (let file = files[Atomics.add(nextFile, 0, 1)]; file; file = files[Atomics.add(nextFile, 0, 1)]) {
  const loaded = loadHunters(file.path, file.name, fork, (cause) => tell({ kind: "unusable", cause }));
  for (const hunter of loaded) hunters.push(hunter);
  tell({ kind: "loaded", cases: loaded.length });
}
mutantsOf(fork, order.eips).forEach((mutant, index) => {
  const killer = findKiller(hunters, fork, mutant, () => Atomics.load(dead, index) === 1);
  if (killer !== undefined) Atomics.store(dead, index, 1);
  tell({ kind: "hunted", mutant: index, killer });
});
