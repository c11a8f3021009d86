import { Command } from "commander";

export function mutateCommand(): Command {
  return new Command("mutate");
}
