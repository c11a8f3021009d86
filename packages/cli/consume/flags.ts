/** The flags that `direct`, `engine` and `rlp` share. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ReportPaths, RunOptions, RunReport } from "../../consume/index.js";
import { InputError, messageOf, parseExpression, refuseOverwriting, UsageError } from "../../support/index.js";
import { INPUT_KINDS, localInput, sha256Option } from "../input-options.js";

const MAX_WORKERS = 256;
const MAX_TIMEOUT = 86_400;

export interface CommonFlags extends ReportPaths, Omit<RunOptions, "selection"> {
  sha256?: string;
  fork?: string[];
  id?: string[];
  regex?: RegExp;
  k?: string;
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function wholeNumber(least: number, most: number) {
  return (text: string) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

function parseSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= MAX_TIMEOUT) return Number(text);
  throw new InvalidArgumentError(`Expected seconds, above 0 and at most ${MAX_TIMEOUT}.`);
}

function parseRegex(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function withCommonFlags(command: Command): Command {
  const workers = new Option("-n, --workers <count>", 'how many to run at once, or "auto"')
    .argParser((text) => (text === "auto" ? availableParallelism() : wholeNumber(1, MAX_WORKERS)(text)))
    .default(availableParallelism(), "one a core");
  return command
    .option("--input <path>", INPUT_KINDS, "fixtures-out")
    .addOption(sha256Option())
    .option("--fork <name>", "only this fork and the transition into it (repeatable)", collect)
    .option("--id <id>", "only the case or fixture with exactly this id (repeatable)", collect)
    .option("-k <expression>", 'only ids with these words, as in "push0 and not create"')
    .option("--regex <pattern>", "only ids that match", parseRegex)
    .addOption(workers)
    .option("--timeout <seconds>", "the time limit for one case", parseSeconds, 120)
    .option("--reasons <path>", "YAML that maps a client's messages to exceptions, or a folder of <client>.yaml")
    .option("--no-strict-reasons", "do not fail a rejection whose reason is wrong or unmapped")
    .option("--expected-failures <path>", "YAML that lists known failures, or a folder of <client>.yaml")
    .option("--max-traces <count>", "how many failures to run again with traces", wholeNumber(0, 1e6), 5)
    .option("--dump-dir <folder>", "keep the fixture and both traces of each traced failure")
    .option("--json <file>", "write a JSON report")
    .option("--junit <file>", "write a JUnit XML report")
    .option("--html <file>", "write a self-contained HTML report");
}

async function forkNames(names: readonly string[]): Promise<string[]> {
  const { getFork } = await import("../../forks/index.js");
  try {
    return names.flatMap((list) => list.split(",")).map((name) => getFork(name).name());
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--fork: ${error.message}`) : error;
  }
}

function fileOrContents(path: string | undefined): (string | undefined)[] {
  if (path === undefined || !statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => (/\.ya?ml$/i.test(name) ? [join(path, name)] : []));
}

/** @param whatItRuns For the error when nothing ran: "engine fixtures". */
export async function runWithFlags(
  flags: CommonFlags & { bin?: string | string[]; jwtSecret?: string },
  whatItRuns: string,
  run: (options: RunOptions) => Promise<RunReport>,
): Promise<void> {
  const { fork = [], id: ids = [], regex, k: keywords } = flags;
  parseExpression(keywords ?? "", "-k");
  const selection = { forks: await forkNames(fork), ids, regex, keywords };
  for (const path of [flags.reasons, flags.expectedFailures]) {
    if (path !== undefined && !existsSync(path)) throw new InputError(`${path}: no such file or folder`);
  }
  const input = await localInput(flags.input, flags.sha256);
  const { filesOfInput } = await import("../../fixtures/read/input-files.js");
  refuseOverwriting({ "--json": flags.json, "--junit": flags.junit, "--html": flags.html }, () => [
    ...filesOfInput(input),
    ...[flags.reasons, flags.expectedFailures].flatMap(fileOrContents),
    ...[flags.bin, flags.jwtSecret].flat(),
  ]);
  const { prepareReports, publishReport } = await import("../../consume/reports/publish.js");
  prepareReports(flags);
  process.exitCode = publishReport(await run({ ...flags, input, selection }), flags, whatItRuns);
}
