import { Command } from "commander";

export function evmBytesCommand(): Command {
  return new Command("evm-bytes");
}
