import { Command } from "commander";
import type { ItemResult } from "../../fill/checklist/checklist.js";
import type { RunRequest } from "../../fill/runner/plan.js";
import { paint, printable } from "../../support/index.js";
import { withExamples } from "../run-program.js";
import { eipNumbers, withSelectionOptions } from "../selection-options.js";

const COLOURS = { covered: "green", "covered elsewhere": "green", "not applicable": "dim", missing: "red" } as const;

function lineOf({ id, text, status, tests: [first, ...others], reason }: ItemResult): string {
  const claimants = first && `${first}${others.length > 0 ? ` and ${others.length} more` : ""}`;
  return `${paint(COLOURS[status], status.padEnd(17))}  ${id}\n${" ".repeat(21)}${printable(claimants ?? reason ?? text)}`;
}

function totalOf(eip: number, results: readonly ItemResult[]): string {
  const counts = Object.keys(COLOURS).map(
    (status) => `${results.filter((each) => each.status === status).length} ${status}`,
  );
  return `EIP-${eip}: ${counts.join(", ")}`;
}

async function run(paths: string[], flags: RunRequest & { eip: number[]; missing?: boolean }): Promise<void> {
  const { checklistsOf } = await import("../../fill/checklist/checklist.js");
  const { createReporter } = await import("../../fill/runner/reporter.js");
  const reporter = createReporter("collecting", ({ path }) => ["npx", "fill", path, "--collect-only"]);
  const checklists = await checklistsOf(flags.eip, { ...flags, paths }, reporter).finally(reporter.finish);
  for (const [eip, results] of checklists) {
    const missing = results.filter(({ status }) => status === "missing");
    console.log([...(flags.missing ? missing : results).map(lineOf), totalOf(eip, results)].join("\n"));
    if (missing.length > 0) process.exitCode = 1;
  }
}

export function checklistCommand(): Command {
  const command = withSelectionOptions(new Command("checklist"))
    .description("Say which items of an EIP's checklist its tests cover. Exits with 1 when one is missing.")
    .requiredOption("--eip <numbers>", "the EIP, or several", eipNumbers)
    .option("--missing", "list the missing items only")
    .action(run);
  return withExamples(command, "evmfill checklist --eip 7939", "evmfill checklist --eip 7928,8037 --missing");
}
