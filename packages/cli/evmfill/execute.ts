import { Command, InvalidArgumentError, Option } from "commander";
import type { ExecuteFlags } from "../../execute/execute-command.js";
import { withExamples } from "../run-program.js";
import { positiveNumber, withSelectionOptions } from "../selection-options.js";

const MAX_WAIT_SECONDS = 3600;

function etherAmount(text: string): string {
  if (/^\d+(\.\d{1,18})?$/.test(text)) return text;
  throw new InvalidArgumentError("Expected an amount of ether, such as 0.5.");
}

function chainId(text: string): bigint {
  if (/^(\d+|0x[0-9a-f]+)$/i.test(text)) return BigInt(text);
  throw new InvalidArgumentError("Expected a whole number.");
}

function waitSeconds(text: string): number {
  if (positiveNumber(text) <= MAX_WAIT_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Expected at most ${MAX_WAIT_SECONDS} seconds.`);
}

export function executeCommand(): Command {
  const command = withSelectionOptions(new Command("execute"))
    .description("Send tests to a live node as transactions, check the post state, and return the funds.")
    .requiredOption("--rpc-endpoint <url>", "the node's JSON-RPC URL")
    .addOption(
      new Option("--rpc-seed-key <key>", "the account that pays; a local anvil or geth --dev needs none").env(
        "EVMFILL_SEED_KEY",
      ),
    )
    .option("--chain-id <id>", "stop unless the node has this chain id", chainId)
    .option("--allow-chain <id>", "run on this chain, although it is not known as a test chain", chainId)
    .option("--allow-mainnet", "run on any chain, even that of id 1")
    .option("--max-spend <ether>", "skip a case that would leave more than this on the chain", etherAmount, "10")
    .option("--tx-wait-timeout <seconds>", "how long to wait for a transaction, or for a busy node", waitSeconds, 60)
    .option("--expected-failures <path>", "YAML that lists known failures, or a folder of <client>.yaml")
    .option("--address-stubs <json or path>", "the addresses of contracts that the chain has, by their stubs' names")
    .option("--recover", "run nothing, and return the funds of a run that was cut short")
    .option("-v, --verbose", "name every skipped case")
    .action(async (paths: string[], flags: ExecuteFlags) => {
      const { runExecuteCommand } = await import("../../execute/execute-command.js");
      if (!(await runExecuteCommand({ ...flags, paths }))) process.exitCode ||= 1;
    });
  // These come with the selection of tests, but a live chain has one fork and takes one case at a time.
  for (const option of command.options) option.hideHelp(["from", "until", "workers"].includes(option.name()));
  return withExamples(
    command,
    "evmfill execute --rpc-endpoint http://127.0.0.1:8545",
    "EVMFILL_SEED_KEY=0x... evmfill execute tests/prague --rpc-endpoint http://127.0.0.1:8545 --fork Prague",
  );
}
