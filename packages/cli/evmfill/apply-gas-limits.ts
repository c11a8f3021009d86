import { Command, InvalidArgumentError, Option } from "commander";
import { withExamples } from "../run-program.js";

interface Flags {
  readonly input: string;
  readonly maxGasLimit: bigint;
  readonly root?: string;
  readonly dryRun?: boolean;
  readonly verbose?: boolean;
}

/** EIP-7825's cap on a transaction. */
const DEFAULT_MAX_GAS_LIMIT = 2n ** 24n;

function parseGas(text: string): bigint {
  const digits = text.replaceAll("_", "");
  if (!/^(0x[0-9a-f]+|\d+)$/i.test(digits) || BigInt(digits) === 0n) {
    throw new InvalidArgumentError("Give a positive whole number, such as 16777216.");
  }
  return BigInt(digits);
}

async function run({ input, maxGasLimit, root, dryRun = false, verbose }: Flags): Promise<void> {
  const { applyGasLimits } = await import("../../fill/gas/apply-limits.js");
  const { projectRoot } = await import("../../project/project.js");
  const outcomes = applyGasLimits({ input, root: root ?? projectRoot(), maxGasLimit, dryRun });
  const words = { changed: dryRun ? "to change" : "changed", skipped: "skipped", unchanged: "unchanged" };
  for (const { name, status, detail } of outcomes) {
    if (verbose || status !== "unchanged") console.log(`${name}: ${words[status]}: ${detail}`);
  }
  const count = (wanted: string) => outcomes.filter(({ status }) => status === wanted).length;
  const counts = Object.entries(words).map(([status, word]) => `${count(status)} ${word}`);
  console.log(counts.join(", "));
}

export function applyGasLimitsCommand(): Command {
  const command = new Command("apply-gas-limits")
    .description("write the limits that fill --optimize-gas found into the fillers whose gas limit is too high")
    .requiredOption("-i, --input <file>", "the output of fill --optimize-gas")
    .addOption(
      new Option("--max-gas-limit <gas>", "change only the fillers above this, and to no more than this")
        .argParser(parseGas)
        .default(DEFAULT_MAX_GAS_LIMIT, `${DEFAULT_MAX_GAS_LIMIT}`),
    )
    .option("--root <folder>", "where the paths in test ids start (default: the project's root)")
    .option("-d, --dry-run", "say what would change, and write nothing")
    .option("-v, --verbose", "list the fillers that need no change too")
    .action(run);
  return withExamples(
    command,
    "fill tests/static --fork Prague --optimize-gas",
    "evmfill apply-gas-limits --input optimize-gas-output.json --dry-run",
    "evmfill apply-gas-limits --input optimize-gas-output.json --max-gas-limit 30000000",
  );
}
