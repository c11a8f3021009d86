/** The flags that choose tests, shared by every command that runs them. They parse into a `RunRequest`. */
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError } from "commander";

const MAX_WORKERS = 256;

export function positiveNumber(text: string): number {
  if (!/^\d{1,15}(\.\d+)?$/.test(text) || Number(text) === 0)
    throw new InvalidArgumentError("Expected a positive number.");
  return Number(text);
}

export function eipNumbers(text: string, earlier: number[] = []): number[] {
  if (!/^\d{1,9}(,\d{1,9})*$/.test(text))
    throw new InvalidArgumentError("Expected numbers, such as 7702 or 2929,2930.");
  return [...earlier, ...text.split(",").map(Number)];
}

function workerCount(text: string): number {
  if (text === "auto" || text === "logical") return availableParallelism();
  if (!/^\d+$/.test(text) || Number(text) > MAX_WORKERS) {
    throw new InvalidArgumentError(`Expected a whole number up to ${MAX_WORKERS}, or "auto".`);
  }
  // For pytest, 0 means no parallel workers.
  return Math.max(1, Number(text));
}

export function withSelectionOptions(command: Command): Command {
  return command
    .argument("[paths...]", "folders, test files, YAML or JSON fillers, or ids of tests and cases (default: tests/)")
    .option("--fork <fork>", "one fork and the transition into it; also a list, or Osaka+EIP7928")
    .option("--from <fork>", "the first fork of a range (default: Frontier)")
    .option("--until <fork>", "the last fork of a range (default: the latest deployed one)")
    .option("-k, --keywords <expression>", "only cases whose id has these words, joined by and, or, not")
    .option("-m, --markers <expression>", "only cases with these marks, tags or formats, joined likewise")
    .option("--filler-path <folder>", "the folder of tests (default: tests)")
    .option("-n, --workers <count>", "how many threads run tests (default: one for each core)", workerCount)
    .option("-x, --stop-at-failure", "stop at the first failure")
    .option("--timeout <seconds>", "for one case; slow cases get twenty times as long (default: 60)", positiveNumber);
}
