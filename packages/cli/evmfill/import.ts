import { Command, InvalidArgumentError } from "commander";
import type { Fork } from "../../forks/index.js";
import type { Imported } from "../../importer/import.js";
import { InputError, printable, UsageError } from "../../support/index.js";
import type { Hash } from "../../types/index.js";
import { INPUT_KINDS, localInput, sha256Option } from "../input-options.js";
import { withExamples } from "../run-program.js";

interface Flags {
  readonly output: string;
  readonly fork?: string;
  readonly tx?: Hash;
  readonly rpcEndpoint?: string;
  readonly sha256?: string;
}

function transactionHash(text: string): string {
  if (/^0x[\da-f]{64}$/i.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError("Expected 0x and 64 hex digits.");
}

async function chosenFork(name: string | undefined): Promise<Fork | undefined> {
  const { getFork } = await import("../../forks/index.js");
  try {
    return name === undefined ? undefined : getFork(name).transitionsTo();
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--fork: ${error.message}`) : error;
  }
}

async function write(input: string | undefined, { output, tx, rpcEndpoint, ...flags }: Flags): Promise<Imported> {
  const { config } = await (await import("../../project/project.js")).loadConfig();
  const { importFixtures, importTransaction } = await import("../../importer/import.js");
  const fork = await chosenFork(flags.fork);
  if (input !== undefined && tx === undefined && rpcEndpoint === undefined) {
    return importFixtures(await localInput(input, flags.sha256), output, fork);
  }
  if (input === undefined && tx !== undefined && rpcEndpoint !== undefined) {
    return importTransaction(tx, rpcEndpoint, output, fork, config.chainId ?? 1n);
  }
  throw new UsageError("give fixtures, or else both --tx and --rpc-endpoint");
}

async function run(input: string | undefined, flags: Flags): Promise<void> {
  const { tests, refused, otherFormats } = await write(input, flags);
  const differences = await (await import("../../importer/verify.js")).verify(tests);
  for (const cause of refused) console.log(printable(`not imported: ${cause}`));
  for (const test of tests.filter((each) => differences.has(each))) {
    console.log(printable(`differs: ${test.path}::${test.name}: ${differences.get(test)}`));
  }
  for (const chainId of new Set(tests.map((test) => test.chainId))) {
    if (chainId !== 1n) console.log(`Tests for chain ${chainId} need fill --chain-id ${chainId}`);
  }
  if (otherFormats > 0) console.log(`${otherFormats} engine and transaction fixtures were left out`);
  if (tests.length + refused.length === 0) console.error("error: no state or blockchain fixture matched");
  else if (tests.length > 0) console.log(`Wrote ${flags.output}`);
  console.log(
    `${tests.length - differences.size} the same, ${differences.size} differ, ${refused.length} not imported`,
  );
  if (tests.length === 0 || differences.size + refused.length > 0) process.exitCode = 1;
}

export function importCommand(): Command {
  const command = new Command("import")
    .description(
      "Write tests from fixtures or from a transaction on a chain, and check that they give the same results.",
    )
    .argument("[fixtures]", INPUT_KINDS)
    .requiredOption("--output <folder>", "where the test files go; none is ever overwritten")
    .option("--fork <name>", "only fixtures of this fork and the transition into it; with --tx, the block's fork")
    .option("--tx <hash>", "a transaction to import", transactionHash)
    .option("--rpc-endpoint <url>", "a node that has it, and offers the prestate tracer")
    .addOption(sha256Option())
    .action(run);
  return withExamples(
    command,
    "evmfill import regression.json --output tests/imported",
    "evmfill import --tx 0x... --rpc-endpoint http://127.0.0.1:8545 --output tests/imported",
  );
}
