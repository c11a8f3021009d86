import { Command } from "commander";

export function forksCommand(): Command {
  return new Command("forks");
}
