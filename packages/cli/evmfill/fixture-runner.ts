import { Command, Option } from "commander";
import type { RunnerOptions } from "../../consume/index.js";
import { parseQuantity } from "../../types/index.js";
import { withExamples } from "../run-program.js";

/** Go programs take `--flag` and `--flag=false`. */
type GoFlag = boolean | "true" | "false";

interface Flags {
  run?: string;
  dump?: boolean;
  human?: boolean;
  trace?: boolean;
  "trace.nomemory"?: GoFlag;
  "trace.noreturndata"?: GoFlag;
  "trace.nostack"?: boolean;
  "statetest.fork"?: string;
  "statetest.index"?: string;
}

/** What `statetest` and `blocktest` share. */
export function fixtureRunnerCommand(name: string, format: RunnerOptions["format"]): Command {
  const command = new Command(name)
    .description(
      `Run ${format} fixtures, with the flags and output of geth's evm ${name}. Exits with 1 when one fails.`,
    )
    .argument("[path]", "a file or a folder; without it, paths are read from standard input")
    .option("--run <regex>", "run only fixtures whose name matches")
    .option("--dump", "print the post-state too")
    .option("--human", "print a line for each case instead of JSON")
    .option("--trace", "write EIP-3155 traces to standard error")
    .addOption(new Option("--trace.format <format>", "the format of traces").choices(["json"]))
    .option("--trace.nomemory [true|false]", "leave memory out of traces (default: true)")
    .option("--trace.noreturndata [true|false]", "leave return data out of traces (default: true)")
    .option("--trace.nostack", "leave the stack out of traces")
    .action(async (given: string | undefined, flags: Flags) => {
      await (await import("../../project/project.js")).loadConfig();
      const { runFixtures } = await import("../../consume/builtin/run-fixtures.js");
      const optional = [flags["trace.nomemory"], flags["trace.noreturndata"]];
      // A bare flag just before the path takes the path as its value.
      const path =
        given ?? optional.find((value): value is never => typeof value === "string" && !/^(true|false)$/.test(value));
      const [memory, returnData] = optional.map((value) => value === "false");
      const index = flags["statetest.index"];
      const passed = runFixtures(path, {
        ...flags,
        format,
        fork: flags["statetest.fork"],
        index: index === undefined || index === "-1" ? undefined : Number(parseQuantity(index, "--statetest.index")),
        trace: flags.trace ? { memory, returnData, noStack: flags["trace.nostack"] } : undefined,
      });
      process.exitCode = passed ? 0 : 1;
    });
  return withExamples(
    command,
    `evmfill ${name} fixture.json`,
    `evmfill ${name} --trace --run chainid fixture.json 2> trace.jsonl`,
  );
}
