import { Command } from "commander";
import { localInput } from "../input-options.js";
import { withExamples } from "../run-program.js";

export function mergeCommand(): Command {
  const command = new Command("merge")
    .description("Join the outputs of `fill --shard` into one. Missing, repeated or mismatched shards are refused.")
    .argument("<shards...>", "one folder, .tar.gz or URL for each shard")
    .requiredOption("--output <path>", "a folder, or a .tar.gz to write beside its folder")
    .option("--clean", "replace the fixtures that the output holds")
    .action(async (shards: string[], flags: { output: string; clean?: boolean }) => {
      const { mergeShards } = await import("../../fixtures/merge.js");
      const { destinationOf } = await import("../../fixtures/write/destination.js");
      const destination = destinationOf(flags.output, flags.clean === true, process.cwd());
      const inputs: string[] = [];
      for (const shard of shards) inputs.push(await localInput(shard));
      const count = await mergeShards(inputs, destination);
      console.log(`Merged ${count} fixtures into ${flags.output}`);
    });
  return withExamples(
    command,
    "evmfill merge shard-1 shard-2 shard-3 --output release",
    "evmfill merge shards/*.tar.gz --output fixtures.tar.gz",
  );
}
