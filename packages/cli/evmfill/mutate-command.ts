/** What `evmfill mutate` does with its flags. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  hasPayloadStatus,
  type MutationReport,
  measure,
  mutantsOf,
  reportHtml,
  reportText,
  withStatus,
} from "../../consume/index.js";
import { fillToFolder } from "../../fill/runner/fill.js";
import type { RunRequest } from "../../fill/runner/plan.js";
import { createReporter } from "../../fill/runner/reporter.js";
import { filesOfInput, withFixtureFiles } from "../../fixtures/index.js";
import { type Fork, getFork } from "../../forks/index.js";
import { loadConfig } from "../../project/index.js";
import {
  InputError,
  messageOf,
  type Outputs,
  refuseOverwriting,
  UsageError,
  withTemporaryFolder,
} from "../../support/index.js";
import { localInput } from "../input-options.js";

export interface MutateFlags extends RunRequest {
  readonly input?: string;
  readonly sha256?: string;
  readonly eip?: readonly number[];
  readonly json?: string;
  readonly html?: string;
}

function chosenFork(flags: MutateFlags): Fork {
  if (flags.fork === undefined || flags.from || flags.until) throw new UsageError("name exactly one fork, with --fork");
  if (flags.input !== undefined && (flags.paths?.length || flags.keywords || flags.markers)) {
    throw new UsageError("--input measures fixtures as they are; it cannot be combined with paths, -k or -m");
  }
  if (flags.sha256 && flags.input === undefined) throw new UsageError("--sha256 needs --input");
  let fork: Fork;
  try {
    fork = getFork(flags.fork).transitionsTo();
  } catch (error) {
    throw new UsageError(`--fork: ${messageOf(error)}`);
  }
  const idle = flags.eip?.find((eip) => mutantsOf(fork, [eip]).length === 0);
  if (idle !== undefined) throw new UsageError(`--eip: no rule of ${fork} has its value from EIP-${idle}`);
  return fork;
}

function reportsOf({ json, html }: MutateFlags): Outputs {
  return { "--json": json, "--html": html };
}

function measuredFormats(fork: Fork) {
  const engine = hasPayloadStatus(fork) ? (["blockchain_test_engine"] as const) : [];
  return ["state_test", "blockchain_test", "transaction_test", ...engine] as const;
}

function fillAndMeasure(flags: MutateFlags, fork: Fork, measureFolder: (folder: string) => Promise<MutationReport>) {
  return withTemporaryFolder(async (scratch) => {
    const output = join(scratch, "fixtures");
    const reporter = createReporter("filling", ({ path }) => ["npx", "fill", path, "--fork", fork.name()]);
    const { failed, written } = await fillToFolder(
      { ...flags, output, formats: measuredFormats(fork), reports: reportsOf(flags) },
      reporter,
    ).finally(reporter.finish);
    if (failed > 0) throw new InputError(`${failed} fixtures failed to fill; mend them before measuring the tests`);
    if (!written) throw new InputError("nothing was filled: no test matched the paths, fork and filters");
    return measureFolder(output);
  });
}

function save(path: string | undefined, text: () => string): void {
  if (path === undefined) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text());
}

/** Says whether every observable mutant died, and every fixture could be used. */
export async function runMutateCommand(flags: MutateFlags): Promise<boolean> {
  await loadConfig();
  const fork = chosenFork(flags);
  const input = flags.input === undefined ? undefined : await localInput(flags.input, flags.sha256);
  refuseOverwriting(reportsOf(flags), () => (input === undefined ? [] : filesOfInput(input)));
  const measureFolder = (path: string) =>
    withFixtureFiles(path, (files) => measure(files, fork, flags.eip, flags.workers, flags.timeout), {
      formats: measuredFormats(fork),
      forks: [fork.name(), fork.blockchainTestNetworkName()],
    });
  const report = await (input === undefined ? fillAndMeasure(flags, fork, measureFolder) : measureFolder(input));
  console.log(reportText(report));
  save(flags.json, () => `${JSON.stringify(report, null, 2)}\n`);
  save(flags.html, () => reportHtml(report));
  return withStatus(report, "survived").length === 0 && report.unusable.length === 0;
}
