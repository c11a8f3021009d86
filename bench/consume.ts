/** `node scripts/run.mjs bench/consume.ts FOLDER`: what `consume direct` costs beside geth alone on the same files. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { Command } from "commander";
import { runProgram, withExamples } from "../packages/cli/run-program.js";
import { findBinary } from "../packages/clients/index.js";
import { findFixtureFiles, formatOf, readFixtureFile } from "../packages/fixtures/index.js";
import { formatTable, InputError, packagePath, UsageError } from "../packages/support/index.js";

/** The CPU seconds of the children that have ended, and of theirs. Only Linux tells. */
function childSeconds(): number {
  if (process.platform !== "linux") return Number.NaN;
  const [user, system] = readFileSync("/proc/self/stat", "utf8").split(") ")[1]?.split(" ").slice(13, 15) ?? [];
  return (Number(user) + Number(system)) / 100;
}

async function timed(action: () => Promise<unknown>): Promise<{ wall: number; cpu: number }> {
  const [wall, cpu] = [performance.now(), childSeconds()];
  await action();
  return { wall: (performance.now() - wall) / 1000, cpu: childSeconds() - cpu };
}

/** geth at its best: each process starts once, takes every `count`th file by size, and nobody reads its output. */
function gethAlone(evm: string, folder: string, count: number): () => Promise<unknown> {
  const paths = findFixtureFiles(folder)
    .sort((a, b) => b.size - a.size)
    .map(({ path }) => path);
  const [first] = readFixtureFile(paths.at(-1) ?? folder);
  const command = formatOf(first?.parse() ?? {}) === "state_test" ? "statetest" : "blocktest";
  const runShare = async (share: number) => {
    const child = spawn(evm, ["--verbosity", "1", command], { stdio: ["pipe", "ignore", "ignore"] });
    child.stdin.end(paths.filter((_, index) => index % count === share).join("\n"));
    const [code] = await once(child, "exit");
    if (code !== 0) throw new InputError(`evm ${command} exited with ${code}; give a folder of one format`);
  };
  return () => Promise.all(Array.from({ length: count }, (_, share) => runShare(share)));
}

async function bench(folder: string, options: { workers: string; repeats: string }): Promise<void> {
  const [workers, repeats] = [Number(options.workers), Number(options.repeats)];
  if (![workers, repeats].every((count) => Number.isInteger(count) && count > 0)) {
    throw new UsageError("-n and --repeats take whole numbers above zero");
  }
  const evm = findBinary("geth");
  if (!evm) throw new InputError('geth is missing; run "evmfill clients install geth"');
  const args = [packagePath("bin/consume.js"), "direct", "--input", folder, "-n", options.workers];
  const consume = (...flags: string[]) => promisify(execFile)(process.execPath, [...args, ...flags]);
  const contenders = Object.entries({
    "geth alone": gethAlone(evm, folder, workers),
    "consume direct --bin geth": () => consume("--bin", evm),
    "consume direct": () => consume(),
  }).map(([name, action]) => ({ name, action, wall: Infinity, cpu: Infinity }));

  // In turns, so that a busy spell of the machine does not fall on one contender alone.
  for (let round = 0; round < repeats; round++) {
    for (const contender of contenders) {
      const { wall, cpu } = await timed(contender.action);
      Object.assign(contender, { wall: Math.min(contender.wall, wall), cpu: Math.min(contender.cpu, cpu) });
    }
  }
  const rows = contenders.map(({ name, wall, cpu }) => {
    const { wall: baseWall = wall, cpu: baseCpu = cpu } = contenders[0] ?? {};
    return [name, wall.toFixed(2), (wall / baseWall).toFixed(2), cpu.toFixed(2), (cpu / baseCpu).toFixed(2)];
  });
  console.log(formatTable([`${workers} at once, best of ${repeats}`, "Wall s", "Ratio", "CPU s", "Ratio"], rows));
}

const program = new Command("bench/consume.ts")
  .argument("<folder>", "state fixtures, or blockchain fixtures")
  .option("-n, --workers <count>", "processes or threads at once", String(availableParallelism()))
  .option("--repeats <count>", "how often to run each", "3")
  .action(bench);
await runProgram(withExamples(program, "node scripts/run.mjs bench/consume.ts fixtures-out/state_tests"));
