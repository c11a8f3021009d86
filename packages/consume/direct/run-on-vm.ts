/** `consume direct` with no `--bin`, and `consume engine --bin builtin`. */

import type { FixtureFile } from "../../fixtures/index.js";
import { describeEnding, packageVersion } from "../../support/index.js";
import type { Selection } from "../cases/cases.js";
import { inLanes } from "../run/lanes.js";
import type { RunOptions } from "../run/options.js";
import { Recorder } from "../run/recorder.js";
import type { RunReport } from "../run/results.js";
import type { FileTask } from "./vm-messages.js";
import { VmWorker } from "./vm-worker.js";

/** A file is shared between workers, each of which has to scan all of it, only in pieces at least this large. */
const SHARD_BYTES = 8 * 2 ** 20;

/** Small files go to a worker together, so that it seldom waits for the main thread. */
const BUNDLE_BYTES = 2 ** 20;

type Share = Pick<FileTask, "files" | "shard">;

/** Largest first, so that no long task starts when the others are nearly done. */
function* sharesOf(all: readonly FixtureFile[], workers: number): Generator<Share> {
  let left = all.reduce((sum, { size }) => sum + size, 0);
  let files: FixtureFile[] = [];
  let bytes = 0;
  for (const file of all.toSorted((a, b) => b.size - a.size)) {
    files.push(file);
    bytes += file.size;
    // Bundles shrink towards the end, where an uneven one would leave the other workers idle.
    if (bytes < Math.min(BUNDLE_BYTES, left / (8 * workers))) continue;
    const count = Math.max(1, Math.min(workers, Math.floor(bytes / SHARD_BYTES)));
    for (let index = 0; index < count; index++) yield { files, shard: { index, count } };
    [files, left, bytes] = [[], left - bytes, 0];
  }
}

export async function runOnVm(
  files: readonly FixtureFile[],
  selection: Selection,
  options: RunOptions,
  command: "direct" | "engine" = "direct",
): Promise<RunReport> {
  const client = {
    name: "builtin",
    kind: "builtin",
    version: `evmfill ${packageVersion()}`,
    bin: command === "engine" ? "builtin" : undefined,
  };
  const { timeout, strictReasons, compiledTier } = options;
  const recorder = new Recorder(command, [client], options, compiledTier ? ["--compiled-tier", compiledTier] : []);
  for (const { size } of files) recorder.plan(size);

  await inLanes(options.workers, sharesOf(files, options.workers), async (shares) => {
    let worker = new VmWorker();
    try {
      for (const share of shares) {
        const fatal = new Map<number, string>();
        const task = {
          ...share,
          selection,
          options: { timeout, strictReasons, compiledTier },
          alreadyReported: 0,
          fatal,
        };
        for (;;) {
          const loss = await worker.run(task, ({ findings, bytes }) => {
            for (const finding of findings) {
              if ("fault" in finding) recorder.recordFault(finding);
              else recorder.record(client, finding.label, finding.outcome);
            }
            task.alreadyReported += findings.length;
            recorder.advance(bytes);
          });
          if (!loss) break;
          worker = new VmWorker();
          const cause = describeEnding(loss);
          if (!loss.place) {
            for (const { name } of share.files)
              recorder.recordFault({ id: name, file: name, fault: `${name}: its reader ${cause}` });
            break;
          }
          fatal.set(loss.place[0], `the built-in VM ${cause}`);
        }
      }
    } finally {
      await worker.close();
    }
  });
  return recorder.finish();
}
