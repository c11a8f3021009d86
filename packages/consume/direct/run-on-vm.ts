/** `consume direct` with no `--bin`. */
import { packageVersion } from "../../types/index.js";
import type { Selection } from "../fixtures/cases.js";
import type { FixtureFile } from "../fixtures/find-files.js";
import { inLanes } from "../run/lanes.js";
import type { RunOptions } from "../run/options.js";
import { Recorder } from "../run/recorder.js";
import type { RunReport } from "../run/results.js";
import { BETWEEN_CASES, type FileTask } from "./vm-messages.js";
import { VmWorker } from "./vm-worker.js";

/** A file is shared between workers, each of which has to scan all of it, only in pieces at least this large. */
const SHARD_BYTES = 8 * 2 ** 20;

/** Largest first, so that no long task starts when the others are nearly done. */
function shardsOf(files: readonly FixtureFile[], workers: number): Pick<FileTask, "file" | "shard">[] {
  return files
    .toSorted((a, b) => b.size - a.size)
    .flatMap((file) => {
      const count = Math.max(1, Math.min(workers, Math.floor(file.size / SHARD_BYTES)));
      return Array.from({ length: count }, (_, index) => ({ file, shard: { index, count } }));
    });
}

export async function runOnVm(
  files: readonly FixtureFile[],
  selection: Selection,
  options: RunOptions,
): Promise<RunReport> {
  const client = { name: "builtin", kind: "builtin", version: `evmfill ${packageVersion()}` };
  const { strictReasons, compiledTier } = options;
  const recorder = new Recorder("direct", [client], options, compiledTier ? ["--compiled-tier", compiledTier] : []);
  for (const { size } of files) recorder.plan(size);

  await inLanes(options.workers, shardsOf(files, options.workers), async (shards) => {
    let worker = new VmWorker();
    try {
      for (const { file, shard } of shards) {
        const fatal = new Map<number, string>();
        const task = { file, shard, selection, options: { strictReasons, compiledTier }, alreadyReported: 0, fatal };
        for (;;) {
          const loss = await worker.run(task, options.timeout, ({ findings, bytes }) => {
            for (const finding of findings) {
              if ("fault" in finding) recorder.recordFault(finding);
              else recorder.record(client, finding.label, finding.outcome);
            }
            task.alreadyReported += findings.length;
            recorder.advance(bytes);
          });
          if (!loss) break;
          worker = new VmWorker();
          if (loss.position === BETWEEN_CASES) {
            recorder.recordFault({ id: file.name, file: file.name, fault: `${file.name}: its reader ${loss.cause}` });
            break;
          }
          fatal.set(loss.position, `the built-in VM ${loss.cause}`);
        }
      }
    } finally {
      await worker.close();
    }
  });
  return recorder.finish();
}
