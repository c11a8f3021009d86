import { Command } from "commander";
import { printable } from "../../support/index.js";
import { INPUT_KINDS, localInput, sha256Option } from "../input-options.js";
import { withExamples } from "../run-program.js";

export function checkCommand(): Command {
  const command = new Command("check")
    .description("Validate fixtures: their schemas, their hashes, the index, and a second decoding by EthereumJS.")
    .argument("<dir>", INPUT_KINDS)
    .addOption(sha256Option())
    .action(async (input: string, flags: { sha256?: string }) => {
      const { checkFixtures, summaryLines } = await import("../../fixtures/check/check-folder.js");
      // The genesis of a group on one of the project's own forks needs that fork's header fields.
      await (await import("../../project/project.js")).loadConfig();
      const summary = await checkFixtures(await localInput(input, flags.sha256), (fault) =>
        console.log(printable(fault)),
      );
      console.log(printable(summaryLines(summary).join("\n")));
      if (summary.faults > 0 || summary.sound === 0) process.exitCode = 1;
    });
  return withExamples(command, "evmfill check fixtures-out", "evmfill check fixtures.tar.gz");
}
