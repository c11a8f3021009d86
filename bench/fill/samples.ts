/** Times whole commands, start-up included. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { InputError, packagePath, readJsonFile, temporaryFolder } from "../../packages/support/index.js";
import { median } from "../measure.js";
import { onOneCore } from "../meter.js";

const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error("usage", JSON.stringify(process.resourceUsage())))`;

export interface Sample {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Filled extends Sample {
  readonly fixtures: number;
  /** The hash over all of them. */
  readonly rootHash: string;
}

export function runNode(cwd: string, args: readonly string[], { allCores = false } = {}): Sample {
  const command = [process.execPath, "--import", REPORT_USAGE, ...args];
  const [program = "", ...words] = allCores ? command : onOneCore(command);
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new InputError(`${args.join(" ")} failed:\n${stderr.slice(-3000)}${stdout.slice(-500)}`);
  const usage: NodeJS.ResourceUsage = JSON.parse(/.*usage (\{.*?\})/s.exec(stderr)?.[1] ?? "");
  return { seconds, megabytes: usage.maxRSS / 1024 };
}

/** @param evmfill The checkout whose `fill` runs. */
export function fill(
  cwd: string,
  flags: readonly string[],
  { evmfill = packagePath(), allCores = false } = {},
): Filled {
  const scratch = temporaryFolder();
  try {
    const output = join(scratch.path, "fixtures");
    const args = [join(evmfill, "bin/fill.js"), "--output", output, ...(allCores ? [] : ["-n", "1"]), ...flags];
    const sample = runNode(cwd, args, { allCores });
    const index = readJsonFile(join(output, ".meta/index.json")) as { root_hash: string; test_count: number };
    return { ...sample, fixtures: index.test_count, rootHash: index.root_hash };
  } finally {
    scratch.remove();
  }
}

/** The tasks take turns, so that a change in the machine's load hits them alike. */
export class Rounds<Name extends string, Result extends { readonly seconds: number }> {
  readonly #rounds: Record<Name, Result>[];

  constructor(count: number, tasks: Record<Name, () => Result>) {
    const round = () => Object.fromEntries(Object.entries<() => Result>(tasks).map(([name, task]) => [name, task()]));
    this.#rounds = Array.from({ length: count }, round) as Record<Name, Result>[];
  }

  median(figure: (round: Record<Name, Result>) => number): number {
    return median(this.#rounds.map(figure));
  }

  /** Of the times. */
  ratio(dividend: Name, divisor: Name): number {
    return this.median((round) => round[dividend].seconds / round[divisor].seconds);
  }

  times(...names: Name[]): string {
    return names.map((name) => `${this.median((round) => round[name].seconds).toFixed(2)} s`).join(" / ");
  }
}
