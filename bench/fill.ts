/**
 * Measures `fill` against its four targets, each beside its baseline in one run.
 * Usage: node scripts/run.mjs bench/fill.ts [--fork Prague] [--runs 5] [start] [rate] [geth] [scale]
 */
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { findBinary, notFoundMessage } from "../packages/clients/index.js";
import { formatTable, packagePath, readJsonFile, temporaryFolder } from "../packages/support/index.js";

const { values, positionals } = parseArgs({
  options: { fork: { type: "string", default: "Prague" }, runs: { type: "string", default: "5" } },
  allowPositionals: true,
});
const scratch = temporaryFolder().path;
const FILL = packagePath("bin/fill.js");
const VITEST = packagePath("node_modules/vitest/vitest.mjs");
const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error("usage", JSON.stringify(process.resourceUsage())))`;
/** Where it exists, `taskset` keeps the main thread and the garbage collector on the worker's core. */
const ONE_CORE = spawnSync("taskset", ["-c", "0", "true"]).status === 0 ? ["taskset", "-c", "0"] : [];

interface Sample {
  seconds: number;
  /** Of the process itself, without its children. */
  cpuSeconds: number;
  megabytes: number;
  fixtures: number;
  /** The hash over all fixtures that a fill wrote. */
  rootHash?: string;
}

function measure(cwd: string, args: readonly string[], prefix: readonly string[] = []): Sample {
  const [program = "", ...words] = [...prefix, process.execPath, "--import", REPORT_USAGE, ...args];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stderr.slice(-3000)}${stdout.slice(-500)}`);
  const usage: NodeJS.ResourceUsage = JSON.parse(/.*usage (\{.*?\})/s.exec(stderr)?.[1] ?? "");
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { seconds, cpuSeconds, megabytes: usage.maxRSS / 1024, fixtures: Number(/(\d+) passed/.exec(stdout)?.[1]) };
}

function fillOnOneCore(cwd: string, ...flags: string[]): Sample {
  const output = join(scratch, "output");
  const sample = measure(cwd, [FILL, "--fork", values.fork, "-n", "1", "--output", output, ...flags], ONE_CORE);
  const { root_hash } = readJsonFile(join(output, ".meta/index.json")) as { root_hash: string };
  rmSync(output, { recursive: true });
  return { ...sample, rootHash: root_hash };
}

/** Takes turns between the tasks, so that a change in the machine's load hits them alike. */
function medians(runs: number, ...tasks: (() => Sample)[]): Sample[] {
  const rounds = Array.from({ length: runs }, () => tasks.map((task) => task()));
  return tasks.map((_, index) => {
    const samples = rounds.map((round) => round[index] as Sample);
    return samples.sort((a, b) => a.seconds - b.seconds)[runs >> 1] as Sample;
  });
}

function project(name: string, files: Record<string, string>): string {
  const root = join(scratch, name);
  for (const [path, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

/** Tests of five cases each, no two with the same code. */
function testFile(file: number, tests: number): string {
  const definitions = Array.from(
    { length: tests },
    (_, test) => `stateTest("store_${test}").parametrize("n", [1, 2, 3, 4, 5]).define(({ pre, n }) => {
      const to = pre.deployContract({ code: Op.SSTORE(${file * tests + test}, n) });
      return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { ${file * tests + test}: n } } } };
    });`,
  );
  return ['import { Op, stateTest } from "evmfill";', ...definitions].join("\n");
}

type Row = [measurement: string, result: string, target: string, detail: string];

const inSeconds = (...samples: Sample[]) => samples.map(({ seconds }) => `${seconds.toFixed(2)} s`).join(" / ");
const ratio = (a: number, b: number) => `${(a / b).toFixed(2)}x`;
const runs = Number(values.runs);
const longRuns = Math.min(runs, 3);

function coldStart(): Row[] {
  const ours = project("one", {});
  measure(ours, [packagePath("bin/evmfill.js"), "init"]);
  const empty = project("empty", { "empty.test.ts": 'import { test } from "vitest";\ntest("empty", () => {});' });
  symlinkSync(packagePath("node_modules"), join(empty, "node_modules"), "junction");
  const [fill, vitest] = medians(
    runs,
    () => measure(ours, [FILL, "--fork", values.fork]),
    () => measure(empty, [VITEST, "run", "--no-cache"]),
  ) as [Sample, Sample];
  return [["cold start / vitest's", ratio(fill.seconds, vitest.seconds), "at most 1.5x", inSeconds(fill, vitest)]];
}

function rate(): Row[] {
  const [{ fixtures, seconds, cpuSeconds }] = medians(longRuns, () => fillOnOneCore(packagePath())) as [Sample];
  const detail = `${fixtures} fixtures, ${seconds.toFixed(1)} s, ${cpuSeconds.toFixed(1)} s of CPU`;
  return [["fixtures a second", (fixtures / seconds).toFixed(0), "1000", detail]];
}

/** Through geth the suite takes minutes, so that fill runs once. */
function againstGeth(): Row[] {
  if (findBinary("geth") === undefined) throw new Error(notFoundMessage("geth"));
  const [builtin] = medians(longRuns, () => fillOnOneCore(packagePath())) as [Sample];
  const geth = fillOnOneCore(packagePath(), "--evm-bin", "geth");
  if (geth.rootHash !== builtin.rootHash) throw new Error("the fill through geth gave other fixtures");
  return [["speed / --evm-bin geth's", ratio(geth.seconds, builtin.seconds), "at least 25x", inSeconds(geth, builtin)]];
}

function scale(): Row[] {
  const tasks = [200, 20].map((count) => {
    const files = Array.from({ length: count }, (_, file) => [`tests/file_${file}.test.ts`, testFile(file, 10)]);
    const root = project(`scale-${count}`, Object.fromEntries(files));
    return () => fillOnOneCore(root);
  });
  const [large, small] = medians(longRuns, ...tasks) as [Sample, Sample];
  const sizes = `${large.fixtures} / ${small.fixtures} fixtures`;
  const memory = `${large.megabytes.toFixed(0)} MB / ${small.megabytes.toFixed(0)} MB`;
  return [
    [
      "ten times the tests: time",
      ratio(large.seconds, small.seconds),
      "at most 11x",
      `${inSeconds(large, small)}, ${sizes}`,
    ],
    ["ten times the tests: memory", ratio(large.megabytes, small.megabytes), "at most 1.5x", memory],
  ];
}

const PARTS: Record<string, () => Row[]> = { start: coldStart, rate, geth: againstGeth, scale };

const rows = (positionals.length > 0 ? positionals : Object.keys(PARTS)).flatMap((name) => {
  const part = PARTS[name];
  if (part === undefined) throw new Error(`unknown part "${name}"; known: ${Object.keys(PARTS).join(", ")}`);
  console.error(`measuring ${name}`);
  return part();
});
console.log(formatTable(["Measurement", "Result", "Target", "Detail"], rows));
