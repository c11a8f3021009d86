import { Command, InvalidArgumentError, Option } from "commander";
import type { Shard } from "../../fill/runner/selection.js";
import { packageVersion } from "../../support/index.js";
import { COMPILED_TIER_MODES } from "../../vm/compiled/mode.js";
import { withExamples } from "../run-program.js";
import { positiveNumber, withSelectionOptions } from "../selection-options.js";
import type { FillFlags } from "./fill-flags.js";

function shard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/3.");
  return { index, count };
}

function quantity(text: string): bigint {
  if (!/^(\d+|0x[\da-f]+)$/i.test(text) || BigInt(text) === 0n || BigInt(text) >= 2n ** 64n) {
    throw new InvalidArgumentError("Expected a whole number from 1 to 2^64 - 1.");
  }
  return BigInt(text);
}

function numberList(text: string): number[] {
  return [...new Set(text.split(",").map((item) => positiveNumber(item.trim())))];
}

export function fillProgram(): Command {
  const program = new Command("fill")
    .description("Run tests through a transition tool, and write fixtures for Ethereum execution clients.")
    .version(packageVersion());
  withSelectionOptions(program.optionsGroup("Choosing tests:"))
    .option("--shard <i/n>", "fill the i-th of n even shares, for `evmfill merge`", shard)
    .option("--collect-only", "list the ids of the fixtures, and fill nothing")
    .addOption(new Option("--watch", "refill the files that change").conflicts(["shard", "collectOnly", "optimizeGas"]))
    .optionsGroup("Output:")
    .option("--output <path>", "a folder, a .tar.gz to write beside its folder, or stdout (default: fixtures-out)")
    .option("--clean", "replace the fixtures that --output holds")
    .option("--single-fixture-per-file", "write a file for each case, not for each test")
    .option("--generate-all-formats", "write blockchain_test_engine_x and its groups too")
    .option("--generate-pre-alloc-groups", "write blockchain_test_engine_x and its groups only")
    .optionsGroup("Execution:")
    .option("--strict", "make every warning a failure")
    .option("--no-strict", "let warnings pass, whatever the config says")
    .option("--chain-id <id>", "the chain's id (default: 1)", quantity)
    .option("--block-gas-limit <gas>", "for tests that set none (default: 120000000)", quantity)
    .option("--evm-bin <binary>", "fill through geth's evm, evmone or ethereum-spec-evm, not the built-in VM")
    .option("--cross-check <binary>", "run that tool too, and fail on any difference")
    .addOption(
      new Option("--compiled-tier <mode>", "when the VM compiles code to WebAssembly (default: auto)").choices(
        COMPILED_TIER_MODES,
      ),
    )
    .option("--evm-dump-dir <folder>", "save the inputs and outputs of each transition")
    .option("--traces", "save EIP-3155 traces in --evm-dump-dir (default: fixtures-debug)")
    .optionsGroup("Benchmarks:")
    .option("--include-benchmark", "fill benchmarks too, as `-m benchmark` and the next two flags do")
    .option("--gas-benchmark-values <list>", "gas budgets in millions, such as 1,30,100", numberList)
    .addOption(
      new Option("--fixed-opcode-count <list>", "executions in thousands, in place of a gas budget")
        .argParser(numberList)
        .conflicts("gasBenchmarkValues"),
    )
    .option("--opcode-counts", "put each benchmark's opcode counts into _info")
    .optionsGroup("Gas optimisation:")
    .option("--optimize-gas", "find the lowest gas limit with which each state test runs the same")
    .option("--optimize-gas-output <file>", "where the limits go (default: optimize-gas-output.json)")
    .option("--optimize-gas-max-gas-limit <gas>", "search no higher", quantity)
    .option("--optimize-gas-post-processing", "also accept a limit with which failing frames burn less gas")
    .action(async (paths: string[], flags: FillFlags) => {
      const { runFillCommand } = await import("./fill-command.js");
      if (!(await runFillCommand({ ...flags, paths }))) process.exitCode = 1;
    });
  return withExamples(
    program,
    "fill --fork Prague",
    "fill tests/cancun --from Cancun --until Osaka -k 'tstore and not slow_path' -m state_test",
    "fill --fork Osaka --watch",
    "fill --fork Osaka -m benchmark --gas-benchmark-values 1,30",
    "fill --shard 2/3 --output shard-2.tar.gz",
  );
}
