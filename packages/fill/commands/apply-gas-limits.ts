import { Command } from "commander";

export function applyGasLimitsCommand(): Command {
  return new Command("apply-gas-limits");
}
