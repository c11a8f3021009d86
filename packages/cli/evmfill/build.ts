import { Command, Option } from "commander";
import type { BuildFlags } from "../../lang/index.js";
import { LOG_PANIC_VALUES } from "../../lang/index.js";
import { withExamples } from "../run-program.js";

export function buildCommand(): Command {
  const command = new Command("build")
    .description("Compile a Fe, Sway or Solidity file to DIR/<Name>/<Name>.bin (init code, hex) and <Name>_abi.json.")
    .argument("<file>", "a .fe, .sw or .sol file")
    .option("--output <dir>", "the folder to write to", "output")
    .option("--overwrite", "write into a folder that is not empty")
    .option("--fork <name>", "the fork whose opcodes and size limits apply (default: the newest deployed one)")
    .option("--optimize", "Solidity: turn on the optimiser")
    .option("--release", "Sway: default to --log-panic-values only_non_unit, not always")
    .addOption(
      new Option("--log-panic-values <when>", "Sway: which error values follow a panic's code").choices(
        LOG_PANIC_VALUES,
      ),
    )
    .action(async (file: string, flags: BuildFlags) => {
      const { buildFile } = await import("../../lang/contracts/build.js");
      const { warnings, contracts } = await buildFile(file, flags);
      for (const warning of warnings) console.error(`warning: ${warning}`);
      for (const { name, folder, codeSize } of contracts)
        console.log(`Compiled ${name} (${codeSize} bytes) into ${folder}`);
    });
  return withExamples(
    command,
    "evmfill build token.fe --output build",
    "evmfill build proxy.sw --output build --overwrite --release --fork London",
  );
}
