import { Command } from "commander";

export function t8nCommand(): Command {
  return new Command("t8n");
}
