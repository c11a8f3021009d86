import { Command } from "commander";

export function executeCommand(): Command {
  return new Command("execute");
}
