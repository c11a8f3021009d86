/** Fills tests into a folder. */
import { createHash } from "node:crypto";
import { existsSync, linkSync, mkdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  Assembly,
  type Destination,
  destinationOf,
  type FixtureFormat,
  FORMAT_VERSION,
  INDEX_PATH,
  readIndex,
  StagedOutput,
  writeShardRecord,
} from "../../fixtures/index.js";
import {
  type Outputs,
  packagePath,
  packageVersion,
  readTextFile,
  refuseOverwriting,
  tokensOf,
} from "../../support/index.js";
import type { GasSearchResult } from "../gas/index.js";
import type { FillActionOptions, FillActionResult } from "./fill-action.entry.js";
import { type Plan, planRun, type RunRequest } from "./plan.js";
import { type RunListener, type RunSummary, runCases } from "./run-cases.js";
import { DEFAULT_FORMATS, fileOfId } from "./selection.js";
import type { ToolOptions } from "./tools.js";
import { writeGroups } from "./write-groups.js";

const ENGINE_X = "blockchain_test_engine_x";
const DEFAULT_DUMP_FOLDER = "fixtures-debug";

/** Named as the flags are. */
export interface FillRequest extends RunRequest, ToolOptions {
  readonly output?: string;
  readonly clean?: boolean;
  readonly chainId?: bigint;
  readonly blockGasLimit?: bigint;
  readonly singleFixturePerFile?: boolean;
  readonly generateAllFormats?: boolean;
  readonly generatePreAllocGroups?: boolean;
  readonly opcodeCounts?: boolean;
  readonly optimizeGas?: boolean;
  readonly optimizeGasMaxGasLimit?: bigint;
  /** The reports that the caller writes afterwards, which must not replace a test. */
  readonly reports?: Outputs;
  /** Ids of test files whose fixtures in the output are up to date, and are kept without filling them. */
  readonly upToDate?: readonly string[];
}

export interface FillResult extends RunSummary {
  readonly testsFolder: string;
  /** With `optimizeGas`, by the id of each state fixture. */
  readonly gasLimits: ReadonlyMap<string, GasSearchResult>;
  /** Absent when no fixture came out. */
  readonly written?: Destination;
  /** When no fixture came out: the output of an earlier fill, which stays. */
  readonly stale?: Destination;
  /** What the output folder holds that no fill wrote. */
  readonly foreignFiles?: readonly string[];
}

export function formatsOf(request: FillRequest): readonly FixtureFormat[] {
  if (request.formats) return request.formats;
  if (request.generateAllFormats || tokensOf(request.markers ?? "").includes(ENGINE_X))
    return [...DEFAULT_FORMATS, ENGINE_X];
  return request.generatePreAllocGroups ? [ENGINE_X] : DEFAULT_FORMATS;
}

function actionOptions(request: FillRequest, { project }: Plan, { folder, scratch }: StagedOutput): FillActionOptions {
  const dumpFolder = request.evmDumpDir ?? (request.traces ? join(project.root, DEFAULT_DUMP_FOLDER) : undefined);
  return {
    ...request,
    output: { folder, scratch },
    chainId: request.chainId ?? project.config.chainId,
    blockGasLimit: request.blockGasLimit ?? project.config.blockGasLimit,
    sourceUrl: project.config.sourceUrl,
    evmDumpDir: dumpFolder && resolve(dumpFolder),
  };
}

function keepFixtures(files: ReadonlySet<string>, previous: string, output: StagedOutput): void {
  for (const [path, entries] of readIndex(previous)) {
    if (!entries.every(({ id }) => files.has(fileOfId(id)))) continue;
    mkdirSync(dirname(join(output.folder, path)), { recursive: true });
    linkSync(join(previous, path), join(output.folder, path));
    output.index.add(entries);
  }
}

/** A digest of the text of every test and of what it imports, wherever the project is checked out. */
function sourcesDigest(sources: RunSummary["sources"]): string {
  const digest = (text: string) => createHash("sha256").update(text).digest("hex");
  const texts = [...new Set([...sources.values()].flat())].map((path) =>
    digest(readTextFile(path).replaceAll("\r", "")),
  );
  return digest(JSON.stringify([[...sources.keys()].sort(), texts.sort()]));
}

async function toolVersion(options: ToolOptions): Promise<string> {
  return (await import("./tools.js")).createTool(options).version;
}

async function recordShard({ selection }: Plan, options: FillActionOptions, summary: RunSummary): Promise<void> {
  const { shard, ...chosen } = selection;
  if (shard === undefined) return;
  const fill = {
    evmfill: packageVersion(),
    formatVersion: FORMAT_VERSION,
    tool: await toolVersion(options),
    ...chosen,
    chainId: options.chainId?.toString(),
    blockGasLimit: options.blockGasLimit?.toString(),
    singleFixturePerFile: options.singleFixturePerFile,
    opcodeCounts: options.opcodeCounts,
    cases: summary.selectedCases,
    sources: sourcesDigest(summary.sources),
  };
  writeShardRecord(options.output.folder, { ...shard, failed: summary.failed, fill });
}

/** Resolves however many tests fail, with the fixtures of those that passed written. */
export async function fillToFolder(request: FillRequest, listener: RunListener = {}): Promise<FillResult> {
  const isSlow = Boolean(request.evmBin || request.crossCheck || request.traces || request.optimizeGas);
  const plan = await planRun({ ...request, formats: formatsOf(request), isSlow });
  refuseOverwriting(request.reports ?? {}, () => [plan.project.configFile, ...plan.files.map(({ path }) => path)]);
  const destination = destinationOf(request.output, request.clean === true, plan.project.root);
  // A missing binary is refused before any work. Otherwise this thread has no use for the VM, and does not load it.
  if (request.evmBin !== undefined || request.crossCheck !== undefined) await toolVersion(request);
  const output = new StagedOutput(destination);
  try {
    const options = actionOptions(request, plan, output);
    const hasGroups = plan.selection.formats.includes(ENGINE_X);
    const preHashes = hasGroups ? await writeGroups(plan, options, output.folder) : undefined;
    const kept = new Set(plan.files.map(({ id }) => id).filter((id) => !hasGroups && request.upToDate?.includes(id)));
    if (kept.size > 0) keepFixtures(kept, destination.folder, output);
    const gasLimits = new Map<string, GasSearchResult>();
    const assembly = new Assembly(output);
    const summary = await runCases<FillActionResult>({
      ...plan,
      ...listener,
      files: plan.files.filter(({ id }) => !kept.has(id)),
      action: { entry: packagePath("dist/fill-action.js"), options: { ...options, preHashes } },
      counting: "fixtures",
      onResult: ({ written = [], gasLimit }) => {
        if (gasLimit) gasLimits.set(...gasLimit);
        for (const fixtures of written) assembly.add(fixtures);
      },
    });
    const isIdleShard = plan.selection.shard !== undefined && summary.selectedCases > 0 && summary.failed === 0;
    const result = { ...summary, testsFolder: plan.testsFolder, gasLimits };
    if (output.index.count === 0 && !isIdleShard) {
      const hasEarlier = existsSync(destination.archive ?? join(destination.folder, INDEX_PATH));
      return { ...result, stale: hasEarlier ? destination : undefined };
    }
    assembly.finish();
    await recordShard(plan, options, summary);
    return { ...result, written: destination, foreignFiles: await output.publish() };
  } finally {
    output.dispose();
  }
}
