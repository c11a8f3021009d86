import type { Command } from "commander";
import { fixtureRunnerCommand } from "./fixture-runner.js";

export function statetestCommand(): Command {
  return fixtureRunnerCommand("statetest", "state_test")
    .option("--statetest.fork <fork>", "run only the cases of this fork")
    .option("--statetest.index <index>", "run only the case at this position in each fork's list");
}
