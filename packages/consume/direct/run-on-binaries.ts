/** `consume direct --bin`. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FixtureFile } from "../../fixtures/index.js";
import { InputError, runToFiles, withTemporaryFolder } from "../../support/index.js";
import type { FormatRunner } from "../adapters/adapter.js";
import { type DirectClient, recogniseClient } from "../adapters/recognise.js";
import { benchmarkGas } from "../cases/benchmarks.js";
import { type Case, filesOfFormats, readCases, type Selection } from "../cases/cases.js";
import { HangGuard } from "../run/hang-guard.js";
import { inLanes } from "../run/lanes.js";
import type { RunOptions } from "../run/options.js";
import { ReasonCheck } from "../run/reason-check.js";
import { Recorder, type Tracing, withUniqueNames } from "../run/recorder.js";
import { failed, type Outcome, type RunReport, skipped } from "../run/results.js";
import { traceFailure } from "../traces/trace-failure.js";
import { Batch, type DirectCase, type Target } from "./batch.js";
import { ClientLane } from "./client-lane.js";

/** A client without a runner for this format ignores it, since `consume engine` is there for its node. */
const ENGINE = "blockchain_test_engine";

/** Collects one client's cases into batches, a format at a time. */
class Batcher {
  private readonly open = new Map<Case["format"], Batch>();

  constructor(
    private readonly client: DirectClient,
    private readonly recorder: Recorder,
    options: RunOptions,
  ) {
    const shared = { client, reasons: new ReasonCheck(client.kind, options), guard: new HangGuard() };
    for (const format of ["state_test", "blockchain_test", ENGINE] as const) {
      const runner: FormatRunner<DirectCase> | undefined = client.adapter[format];
      if (runner) this.open.set(format, new Batch({ ...shared, runner, binary: runner.binary ?? client.binary }));
    }
  }

  /** Returns a batch when one is ready to run. */
  add(added: Case): Batch | undefined {
    const batch = this.open.get(added.format);
    if (!batch && added.format === ENGINE) return undefined;
    const found = added as DirectCase;
    const refusal = this.refusal(batch, found);
    if (refusal) this.recorder.record(this.client, added, refusal);
    if (refusal || !batch) return undefined;
    if (benchmarkGas(found) !== undefined) return new Batch(batch.target, [found]);
    batch.add(found);
    if (!batch.isFull) return undefined;
    this.open.set(added.format, new Batch(batch.target));
    return batch;
  }

  private refusal(batch: Batch | undefined, found: DirectCase): Outcome | undefined {
    const { fault, kind } = this.client;
    if (fault) return failed(fault);
    try {
      const excuse = batch ? batch.target.runner.cannotRun?.(found) : `${kind} does not run the ${found.format} format`;
      return excuse === undefined ? undefined : skipped(excuse);
    } catch (error) {
      if (error instanceof InputError) return failed(error.message);
      throw error;
    }
  }

  rest(): Batch[] {
    return [...this.open.values()].filter((batch) => batch.cases.size > 0);
  }
}

function* batchesOf(files: readonly FixtureFile[], selection: Selection, batchers: Batcher[], recorder: Recorder) {
  for (const file of files) {
    for (const found of readCases(file, selection, { onBytes: (bytes) => recorder.advance(bytes) })) {
      if ("fault" in found) recorder.recordFault(found);
      else yield* batchers.flatMap((batcher) => batcher.add(found) ?? []);
    }
  }
  yield* batchers.flatMap((batcher) => batcher.rest());
}

function tracingOf(target: Target, found: DirectCase, options: RunOptions): Tracing | undefined {
  const { trace } = target.runner;
  if (!trace) return undefined;
  return () =>
    traceFailure(target.client, found, options, async (folder) => {
      const file = join(folder, "case.json");
      writeFileSync(file, new Batch(target, [found]).toJson());
      const { fault } = await runToFiles(target.binary, trace.args(file), folder, options.timeout);
      return { reference: found, path: join(folder, trace.stream), isCut: fault !== undefined };
    });
}

export async function runOnBinaries(
  bins: readonly string[],
  allFiles: readonly FixtureFile[],
  wanted: Selection,
  options: RunOptions,
): Promise<RunReport> {
  const clients = withUniqueNames(await Promise.all(bins.map((bin) => recogniseClient(bin, options.timeout))));
  const selection: Selection = clients.some(({ adapter }) => adapter[ENGINE])
    ? { ...wanted, formats: [...wanted.formats, ENGINE] }
    : wanted;
  const files = filesOfFormats(allFiles, selection.formats);
  const recorder = new Recorder("direct", clients, options);
  const batchers = clients.map((client) => new Batcher(client, recorder, options));
  for (const { size } of files) recorder.plan(size);
  await inLanes(options.workers, batchesOf(files, selection, batchers, recorder), (batches) =>
    withTemporaryFolder(async (folder) => {
      const lane = new ClientLane(folder, options.timeout, (target, found, outcome, hasVerdict) =>
        recorder.record(target.client, found, outcome, hasVerdict ? tracingOf(target, found, options) : undefined),
      );
      try {
        for (const batch of batches) await lane.run(batch);
      } finally {
        await lane.close();
      }
    }),
  );
  return recorder.finish();
}
