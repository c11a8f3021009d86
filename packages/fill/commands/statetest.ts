import { Command } from "commander";

export function statetestCommand(): Command {
  return new Command("statetest");
}
