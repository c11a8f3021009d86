import type { Command } from "commander";
import { fixtureRunnerCommand } from "./fixture-runner.js";

export function blocktestCommand(): Command {
  return fixtureRunnerCommand("blocktest", "blockchain_test");
}
