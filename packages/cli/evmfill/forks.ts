import { Command } from "commander";
import { allForks, DRAFTS, type Fork, getEip, getFork, transitionForks } from "../../forks/index.js";
import { formatTable } from "../../support/index.js";
import { withExamples } from "../run-program.js";

function row(fork: Fork): string[] {
  const notes = [fork.isDeployed() ? "deployed" : "not deployed", ...(fork.isIgnored() ? ["not in ranges"] : [])];
  const drafts = Object.keys(fork.uncheckedDrafts() ?? {});
  if (drafts.length > 0) notes.push(`unchecked draft ${drafts.join(" ")}`);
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
      if (names.length > 0) return;
      console.log(["\nTransitions:", ...transitionForks()].join("\n  "));
      const drafts = DRAFTS.filter((draft) => getEip(draft.name) === draft).map(({ name }) => name);
      console.log(
        `\nUnchecked drafts, which no released client runs. Add one to a fork, as in Amsterdam+EIP5920:\n  ${drafts.join(" ")}`,
      );
    });
  return withExamples(command, "evmfill forks", "evmfill forks Prague Osaka+EIP7928");
}
