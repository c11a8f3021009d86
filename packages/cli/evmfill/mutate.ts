import { Command } from "commander";
import { sha256Option } from "../input-options.js";
import { withExamples } from "../run-program.js";
import { eipNumbers, withSelectionOptions } from "../selection-options.js";
import type { MutateFlags } from "./mutate-command.js";

export function mutateCommand(): Command {
  const command = withSelectionOptions(new Command("mutate"))
    .description("Find the wrong rules that the tests would miss. Exits with 1 when a mutant survives.")
    .option("--eip <numbers>", "only the mutants of these EIPs", eipNumbers)
    .option("--input <path>", "measure these fixtures, instead of filling tests: a path, a URL or a release")
    .addOption(sha256Option())
    .option("--json <file>", "write the report as JSON")
    .option("--html <file>", "write the report as one HTML page")
    .action(async (paths: string[], flags: MutateFlags) => {
      const { runMutateCommand } = await import("./mutate-command.js");
      process.exitCode = (await runMutateCommand({ ...flags, paths })) ? 0 : 1;
    });
  // Mutants are those of one fork.
  for (const option of command.options) option.hideHelp(option.long === "--from" || option.long === "--until");
  return withExamples(
    command,
    "evmfill mutate --fork Prague",
    "evmfill mutate tests/prague/eip7702_set_code_tx --fork Prague --eip 7702",
    "evmfill mutate --input fixtures.tar.gz --fork Osaka --html mutants.html",
  );
}
