import { Command } from "commander";
import { withExamples } from "../run-program.js";

export function initCommand(): Command {
  const command = new Command("init")
    .description("Write a config file and a first test. Files that exist are kept.")
    .argument("[folder]", "the project", ".")
    .action(async (folder: string) => {
      const { scaffold } = await import("../../project/scaffold.js");
      for (const { name, outcome } of scaffold(folder)) console.log(`${outcome.padEnd(8)}${name}`);
      console.log("\nNext:\n  npx fill --fork Prague\n  npx consume direct --input fixtures-out");
      console.log("\nTo check the tests' types:\n  npm install --save-dev typescript\n  npx tsc");
    });
  return withExamples(command, "evmfill init", "evmfill init my-eip");
}
