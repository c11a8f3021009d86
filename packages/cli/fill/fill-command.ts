/** What the `fill` command does with its flags, and what it prints. */
import { createReadStream, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { pipeline } from "node:stream/promises";
import { type FillResult, fillToFolder, formatsOf } from "../../fill/runner/fill.js";
import type { Failure } from "../../fill/runner/messages.js";
import { planRun } from "../../fill/runner/plan.js";
import { createReporter, omissions } from "../../fill/runner/reporter.js";
import { type RunSummary, runCases } from "../../fill/runner/run-cases.js";
import type { Destination } from "../../fixtures/index.js";
import { findFixtureFiles, joinFixtureFiles, keptFilesNote } from "../../fixtures/index.js";
import { packagePath, printable, tallyLine, UsageError, withTemporaryFolder, writing } from "../../support/index.js";
import type { FillFlags } from "./fill-flags.js";

/** The flags that change how a case fills, and so belong in the command that runs it again. */
const REPEATED_FLAGS = [
  "fillerPath",
  "chainId",
  "blockGasLimit",
  "evmBin",
  "crossCheck",
  "compiledTier",
  "gasBenchmarkValues",
  "fixedOpcodeCount",
  "generateAllFormats",
  "generatePreAllocGroups",
  "timeout",
  "strict",
  "includeBenchmark",
  "opcodeCounts",
] as const;

function rerunCommand(flags: FillFlags, { path, fork }: Failure): string[] {
  const forks = fork === undefined ? { fork: flags.fork, from: flags.from, until: flags.until } : { fork };
  const repeated = [...Object.entries(forks), ...REPEATED_FLAGS.map((name) => [name, flags[name]] as const)];
  const words = repeated.flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === false) return [flag.replace("--", "--no-")];
    return value === undefined ? [] : value === true ? [flag] : [flag, String(value)];
  });
  return ["npx", "fill", path.replace(/^-/, "./-"), ...words];
}

function reportNothing(summary: RunSummary): void {
  if (summary.failed > 0) return;
  const cause =
    summary.selectedCases > 0 ? "every selected case was skipped" : "no test matched the paths, forks and filters";
  console.error(`error: nothing was filled: ${cause}`);
}

async function collect(flags: FillFlags): Promise<boolean> {
  const ids: string[] = [];
  const reporter = createReporter("collecting", (failure) => rerunCommand(flags, failure));
  const summary = await runCases<string[]>({
    ...(await planRun({ ...flags, formats: formatsOf(flags) })),
    ...reporter,
    action: { entry: packagePath("dist/list-action.js"), options: undefined },
    counting: "fixtures",
    onResult: (found) => ids.push(...found),
  }).finally(reporter.finish);
  for (const line of omissions(summary)) console.error(line);
  if (summary.selectedCases === 0) reportNothing(summary);
  console.log([...ids.sort().map(printable), `${ids.length} fixtures collected`].join("\n"));
  return summary.failed === 0 && summary.selectedCases > 0;
}

/** Writes the limits, and gives their summary. */
async function reportGasLimits({ gasLimits }: FillResult, path: string): Promise<string> {
  const { gasReportJson, gasSummary } = await import("../../fill/gas/index.js");
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, gasReportJson(gasLimits));
  });
  return `${gasSummary(gasLimits)}\nWrote ${path}`;
}

function nameOf({ archive, folder }: Destination): string {
  const path = archive ?? folder;
  const near = relative(".", path);
  return near.startsWith("..") ? path : near;
}

/** Fills once. `print` takes the summary. */
export async function fillAndReport(flags: FillFlags, print = console.log): Promise<FillResult> {
  const reporter = createReporter("filling", (failure) => rerunCommand(flags, failure));
  const gasReport = flags.optimizeGas ? (flags.optimizeGasOutput ?? "optimize-gas-output.json") : undefined;
  const reports = { "--optimize-gas-output": gasReport };
  const result = await fillToFolder({ ...flags, reports }, reporter).finally(reporter.finish);
  if (result.written === undefined) reportNothing(result);
  if (result.stale) print(`Wrote nothing: ${nameOf(result.stale)} still holds the fixtures of an earlier fill`);
  for (const line of omissions(result)) print(line);
  if (result.written && gasReport !== undefined) print(await reportGasLimits(result, gasReport));
  for (const line of keptFilesNote(result.foreignFiles ?? [])) print(printable(line));
  if (result.written && print === console.log) print(`Wrote ${nameOf(result.written)}`);
  print(tallyLine(result));
  return result;
}

/** Prints all fixtures as one JSON object. */
function fillToStdout(flags: FillFlags): Promise<FillResult> {
  const hasGroups = formatsOf(flags).includes("blockchain_test_engine_x");
  if (flags.watch || flags.shard || hasGroups) {
    throw new UsageError("--output stdout cannot be combined with --watch, --shard or pre-allocation groups");
  }
  return withTemporaryFolder(async (scratch) => {
    const result = await fillAndReport({ ...flags, output: join(scratch, "fixtures") }, console.error);
    if (result.written === undefined) return result;
    const joined = join(scratch, "all.json");
    joinFixtureFiles(
      findFixtureFiles(result.written.folder).map(({ path }) => path),
      joined,
    );
    await pipeline(createReadStream(joined), process.stdout, { end: false });
    return result;
  });
}

/** Says whether all went well. */
export async function runFillCommand(flags: FillFlags): Promise<boolean> {
  if (!flags.optimizeGas && (flags.optimizeGasOutput !== undefined || flags.optimizeGasMaxGasLimit !== undefined)) {
    throw new UsageError("--optimize-gas-output and --optimize-gas-max-gas-limit need --optimize-gas");
  }
  if (flags.collectOnly) return collect(flags);
  const toStdout = flags.output === "stdout";
  if (flags.watch && !toStdout) return (await import("./watch.js")).watch(flags);
  const { failed, written } = await (toStdout ? fillToStdout(flags) : fillAndReport(flags));
  return failed === 0 && written !== undefined;
}
