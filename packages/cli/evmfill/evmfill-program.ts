import { Command } from "commander";
import { packageVersion } from "../../support/index.js";
import { withExamples } from "../run-program.js";
import { applyGasLimitsCommand } from "./apply-gas-limits.js";
import { blocktestCommand } from "./blocktest.js";
import { buildCommand } from "./build.js";
import { checkCommand } from "./check.js";
import { checklistCommand } from "./checklist.js";
import { clientsCommand } from "./clients.js";
import { diffCommand } from "./diff.js";
import { evmBytesCommand } from "./evm-bytes.js";
import { executeCommand } from "./execute.js";
import { forksCommand } from "./forks.js";
import { importCommand } from "./import.js";
import { initCommand } from "./init.js";
import { mergeCommand } from "./merge.js";
import { mutateCommand } from "./mutate.js";
import { statetestCommand } from "./statetest.js";
import { t8nCommand } from "./t8n.js";

const SUBCOMMANDS = [
  initCommand,
  forksCommand,
  importCommand,
  checkCommand,
  mergeCommand,
  diffCommand,
  t8nCommand,
  statetestCommand,
  blocktestCommand,
  clientsCommand,
  executeCommand,
  mutateCommand,
  checklistCommand,
  buildCommand,
  evmBytesCommand,
  applyGasLimitsCommand,
];

export function evmfillProgram(): Command {
  const program = new Command("evmfill").description("Tools around fill and consume.").version(packageVersion());
  for (const subcommand of SUBCOMMANDS) program.addCommand(subcommand());
  return withExamples(program, "evmfill init", "evmfill check fixtures-out", "evmfill mutate --help");
}
