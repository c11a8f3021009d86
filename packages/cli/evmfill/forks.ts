import { Command } from "commander";
import { allForks, type Fork, getFork, transitionForks } from "../../forks/index.js";
import { formatTable } from "../../support/index.js";
import { withExamples } from "../run-program.js";

function row(fork: Fork): string[] {
  const notes = [fork.isDeployed() ? "deployed" : "not deployed", ...(fork.isIgnored() ? ["not in ranges"] : [])];
  return [fork.name(), fork.parent()?.name() ?? "", notes.join(", "), fork.newEips().join(" ")];
}

export function forksCommand(): Command {
  const command = new Command("forks")
    .description("List the forks, your own included, with the EIPs that each adds.")
    .argument("[forks...]", "list only these")
    .action(async (names: string[]) => {
      await (await import("../../project/project.js")).loadConfig();
      const forks = names.length > 0 ? names.map(getFork) : allForks();
      console.log(formatTable(["Fork", "Parent", "Status", "EIPs"], forks.map(row)));
      if (names.length === 0)
        console.log(
          `\nTransitions:\n${transitionForks()
            .map((fork) => `  ${fork}`)
            .join("\n")}`,
        );
    });
  return withExamples(command, "evmfill forks", "evmfill forks Prague Osaka+EIP7928");
}
