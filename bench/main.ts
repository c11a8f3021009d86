/** `npm run bench`: our EVM beside other clients, on any fixtures. docs/performance.md describes the method. */
import { writeFileSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { runProgram, withExamples } from "../packages/cli/run-program.js";
import { InputError, messageOf, Progress, withTemporaryFolder } from "../packages/support/index.js";
import { casesIn } from "./cases.js";
import { type BinaryPaths, CLIENTS, type Client, type ClientName } from "./clients.js";
import { inputPath } from "./corpus.js";
import { measureCase, measureFolder, type Row, type Schedule } from "./measure.js";
import { IS_METERED } from "./meter.js";
import { failuresIn, formatReport } from "./report.js";

interface Options extends BinaryPaths, Schedule {
  readonly clients: readonly ClientName[];
  readonly filter?: RegExp;
  readonly whole?: boolean;
  readonly json?: string;
}

function parseClients(list: string): ClientName[] {
  const names = [...new Set(list.split(","))];
  if (names.every((name) => Object.hasOwn(CLIENTS, name))) return names as ClientName[];
  throw new InvalidArgumentError(`The clients are ${Object.keys(CLIENTS).join(", ")}.`);
}

function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} up.`);
  };
}

function parseFilter(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

async function measure(folders: readonly string[], clients: ReadonlyMap<string, Client>, options: Options) {
  const rows: Row[] = [];
  const { filter = /^/ } = options;
  if (options.whole) {
    for (const folder of folders)
      for await (const row of measureFolder(clients, folder, filter, options.repeats)) rows.push(row);
    return rows;
  }
  const cases = () => casesIn(folders, filter);
  const progress = new Progress("bench", 0);
  for (const _ of cases()) progress.total++;
  await withTemporaryFolder(async (scratch) => {
    for (const benchmark of cases()) {
      rows.push(await measureCase(clients, benchmark, options, scratch));
      progress.advance(1, benchmark.name);
    }
  }).finally(() => progress.finish());
  return rows;
}

async function bench(folders: string[], options: Options): Promise<void> {
  if (!IS_METERED) console.error("warning: on this system, times are wall times on all cores, and memory is unknown");
  const paths = folders.map(inputPath);
  const clients = new Map(options.clients.map((name) => [name, CLIENTS[name](options)]));
  const rows = await measure(paths, clients, options).finally(() => {
    for (const client of clients.values()) client.stop();
  });
  if (rows.length === 0) throw new InputError(`no state or blockchain fixtures selected in ${folders.join(", ")}`);
  console.log(formatReport(rows, options.clients));
  if (options.json) writeFileSync(options.json, `${JSON.stringify(rows, null, 2)}\n`);
  if (failuresIn(rows).length > 0) process.exitCode = 1;
}

const program = new Command("npm run bench --")
  .description(
    "Time state and blockchain fixtures on our EVM and on other clients, on one core, and check each result.",
  )
  .argument("<fixtures...>", "folders or files; corpus:SET or corpus:SET/PATH for a set in $EVMFILL_CORPUS")
  .option(
    "--clients <names>",
    `of ${Object.keys(CLIENTS).join(", ")}; the first is compared with the rest`,
    parseClients,
    ["evmfill", "geth", "revme", "ethereumjs"],
  )
  .option("--repeats <count>", "runs of each case, of which the median counts", wholeNumberFrom(1), 5)
  .option("--warm-up <ms>", "time for runs of each case that do not count", wholeNumberFrom(0), 500)
  .option("--filter <regex>", "only cases whose file or id matches; with --whole, only files", parseFilter)
  .option("--whole", "time each folder as a whole, start-up included")
  .option("--json <file>", "also write every timing to a file")
  .option("--evm-bin <path>", "geth's evm (default: the one that `evmfill clients` installs)")
  .option("--revme-bin <path>", "revme (default: the one that `evmfill clients` installs)")
  .action(bench);

await runProgram(
  withExamples(
    program,
    "npm run bench -- fixtures-out --clients evmfill,geth --repeats 3 --warm-up 0",
    "npm run bench -- fixtures-out --filter arithmetic --clients evmfill,interpreter",
    "npm run bench -- corpus:state --whole --clients evmfill,geth",
  ),
);
