import { Command } from "commander";

export function blocktestCommand(): Command {
  return new Command("blocktest");
}
