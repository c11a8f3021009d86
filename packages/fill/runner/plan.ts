/** From the flags of a command to the files and cases that it means. */
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { FixtureFormat } from "../../fixtures/index.js";
import { DEFAULT_FILLER_PATH, loadConfig, type Project } from "../../project/index.js";
import { parseExpression, setStrict, tokensOf } from "../../support/index.js";
import { type ForkFlags, selectForks } from "./fork-range.js";
import { DEFAULT_FORMATS, type Selection, type Shard } from "./selection.js";
import { findTestFiles, type TestFile } from "./test-files.js";
import { warmUpThread } from "./worker-thread.js";

const DEFAULT_TIMEOUT_SECONDS = 60;
const SLOW_TIMEOUT_SECONDS = 600;

/** Named as the flags are. */
export interface RunRequest extends ForkFlags {
  readonly paths?: readonly string[];
  readonly fillerPath?: string;
  readonly keywords?: string;
  readonly markers?: string;
  readonly workers?: number;
  readonly timeout?: number;
  /** Whether every case takes far longer than a plain fill of it, which raises the default time limit. */
  readonly isSlow?: boolean;
  readonly stopAtFailure?: boolean;
  /** The default is the config's, except under `execute`. */
  readonly strict?: boolean;
  readonly shard?: Shard;
  readonly includeBenchmark?: boolean;
  readonly gasBenchmarkValues?: readonly number[];
  readonly fixedOpcodeCount?: readonly number[];
  /** The default is all but `blockchain_test_engine_x`. */
  readonly formats?: readonly FixtureFormat[];
  /** Whose marks apply. The default is `fill`. */
  readonly command?: "fill" | "execute";
}

/** With an action, this is a run for `runCases`. */
export interface Plan {
  readonly project: Project;
  readonly testsFolder: string;
  readonly files: readonly TestFile[];
  readonly selection: Selection;
  readonly timeout: number;
  readonly workers?: number;
  readonly stopAtFailure?: boolean;
  readonly strict: boolean;
}

/** Loads the config file, and refuses bad flags and paths before any work starts. */
export async function planRun(request: RunRequest): Promise<Plan> {
  const { keywords, markers, gasBenchmarkValues, fixedOpcodeCount, workers, stopAtFailure } = request;
  parseExpression(keywords ?? "", "-k");
  parseExpression(markers ?? "", "-m");
  warmUpThread();
  const project = await loadConfig();
  const { root, config } = project;
  const selection: Selection = {
    forks: selectForks(request, config.forks).map((fork) => fork.name()),
    formats: request.formats ?? DEFAULT_FORMATS,
    keywords,
    markers,
    shard: request.shard,
    command: request.command,
    gasBenchmarkValues,
    fixedOpcodeCounts: fixedOpcodeCount,
    includeBenchmarks: Boolean(
      request.includeBenchmark ||
        gasBenchmarkValues ||
        fixedOpcodeCount ||
        tokensOf(markers ?? "").includes("benchmark"),
    ),
  };
  const testsFolder =
    request.fillerPath === undefined
      ? resolve(root, config.fillerPath ?? DEFAULT_FILLER_PATH)
      : resolve(realpathSync("."), request.fillerPath);
  const files = findTestFiles(request.paths ?? [], root, testsFolder);
  const timeout =
    request.timeout ?? config.timeout ?? (request.isSlow ? SLOW_TIMEOUT_SECONDS : DEFAULT_TIMEOUT_SECONDS);
  const strict = request.strict ?? (request.command !== "execute" && config.strict === true);
  setStrict(strict);
  return { project, testsFolder, files, selection, timeout, workers, stopAtFailure, strict };
}
