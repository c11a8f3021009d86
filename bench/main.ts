/** `npm run bench`: our EVM beside other clients, and `fill` beside its baselines. docs/performance.md describes the method. */
import { writeFileSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { runProgram, withExamples } from "../packages/cli/run-program.js";
import { formatTable, InputError, messageOf, UsageError } from "../packages/support/index.js";
import { type BinaryPaths, CLIENTS, type ClientName } from "./clients.js";
import { inputPath } from "./corpus.js";
import { FILL_PARTS, type FillSettings } from "./fill/parts.js";
import { measureCases, measureWhole, type Row, type Schedule } from "./measure.js";
import { IS_METERED } from "./meter.js";
import { failuresIn, formatReport } from "./report.js";
import { standardSets } from "./standard-sets.js";

const PARTS = ["evm", ...(Object.keys(FILL_PARTS) as (keyof typeof FILL_PARTS)[])] as const;

interface Options extends BinaryPaths, Schedule, FillSettings {
  readonly parts?: readonly (typeof PARTS)[number][];
  readonly clients: readonly ClientName[];
  readonly gas: number;
  readonly whole?: boolean;
  readonly json?: string;
}

function namesOf(kind: string, known: readonly string[]): (list: string) => string[] {
  return (list) => {
    const names = [...new Set(list.split(","))];
    if (names.every((name) => known.includes(name))) return names;
    throw new InvalidArgumentError(`The ${kind} are ${known.join(", ")}.`);
  };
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

async function benchEvm(folders: string[], options: Options): Promise<void> {
  if (!IS_METERED) console.error("warning: on this system, times are wall times on all cores, and memory is unknown");
  const clients = new Map(options.clients.map((name) => [name, CLIENTS[name](options)]));
  const sets =
    folders.length > 0 ? folders.map((name) => ({ name, folders: [inputPath(name)] })) : standardSets(options.gas);
  const rows: Row[] = [];
  try {
    for (const set of sets) rows.push(...(await (options.whole ? measureWhole : measureCases)(clients, set, options)));
  } finally {
    for (const client of clients.values()) client.stop();
  }
  if (rows.length === 0) {
    throw new InputError(`no state or blockchain fixtures selected in ${sets.map(({ name }) => name).join(", ")}`);
  }
  console.log(formatReport(rows, options.clients));
  if (options.json) writeFileSync(options.json, `${JSON.stringify(rows, null, 2)}\n`);
  if (failuresIn(rows).length > 0) process.exitCode = 1;
}

async function bench(folders: string[], options: Options): Promise<void> {
  const { parts = folders.length > 0 ? (["evm"] as const) : PARTS } = options;
  if (parts.includes("evm")) await benchEvm(folders, options);
  else if (folders.length > 0) throw new UsageError("only the part evm takes fixtures");
  for (const part of parts) {
    if (part !== "evm") console.log(`\n${formatTable([part, "Result", "Detail"], FILL_PARTS[part](options))}`);
  }
}

const program = new Command("npm run bench --")
  .description("Time our EVM beside other clients, and fill beside its baselines.")
  .argument(
    "[fixtures...]",
    "folders or files; corpus:SET or corpus:SET/PATH for a set in $EVMFILL_CORPUS (default: the instruction benchmarks and the real programs)",
  )
  .option(
    "--parts <names>",
    `of ${PARTS.join(", ")} (default: all, or evm if fixtures are given)`,
    namesOf("parts", PARTS),
  )
  .option("--baseline <commit>", "what the part baseline compares fill with", "1879237")
  .option(
    "--clients <names>",
    `of ${Object.keys(CLIENTS).join(", ")}; the first is compared with the rest`,
    namesOf("clients", Object.keys(CLIENTS)),
    ["evmfill", "geth", "interpreter"],
  )
  .option("--repeats <count>", "rounds, each in new processes, of which the median counts", wholeNumberFrom(1), 3)
  .option("--warm-up <ms>", "time for runs of each case that do not count", wholeNumberFrom(0), 0)
  .option("--gas <millions>", "with no fixtures given, the budget of tests/benchmark", wholeNumberFrom(1), 16)
  .option("--filter <regex>", "only cases whose file or id matches; with --whole, only files", parseFilter, /^/)
  .option("--whole", "time each folder as a whole, start-up included")
  .option("--json <file>", "also write every timing to a file")
  .option("--evm-bin <path>", "geth's evm (default: the one that `evmfill clients` installs)")
  .option("--revme-bin <path>", "revme (default: the one that `evmfill clients` installs)")
  .action(bench);

await runProgram(
  withExamples(
    program,
    "npm run bench",
    "npm run bench -- --parts baseline --baseline HEAD",
    "npm run bench -- fixtures-out --clients evmfill,geth,revme --warm-up 500",
    "npm run bench -- fixtures-out --filter arithmetic --clients evmfill,interpreter",
    "npm run bench -- corpus:state --whole --clients evmfill,geth",
  ),
);
