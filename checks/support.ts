/** What checks share. Everything here throws when its input is missing, so no check can pass by skipping. */
import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { corpusArchive, unpackCorpus } from "../bench/corpus.js";
import { findFixtureFiles, readFixtureFile } from "../packages/fixtures/index.js";
import { packagePath } from "../packages/support/index.js";
import { sha256 } from "../packages/types/index.js";

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

function existing(path: string, remedy: string): string {
  if (!existsSync(path)) throw new Error(`${path} is missing; ${remedy}`);
  return path;
}

function runFolder(): string {
  return existing(process.env.EVMFILL_CHECKS_FOLDER ?? "", "run checks with vitest.checks.config.ts");
}

/** A new empty folder outside the checkout, removed when the run ends. */
export function scratch(): string {
  return mkdtempSync(join(runFolder(), "scratch-"));
}

/** Runs a program to its end. `fill`, `consume` and `evmfill` are this checkout's. */
export function run(command: string, args: readonly string[], options: SpawnSyncOptions = {}): Outcome {
  const isOurs = ["fill", "consume", "evmfill"].includes(command);
  const [program, words] = isOurs ? [process.execPath, [packagePath(`bin/${command}.js`), ...args]] : [command, args];
  const result = spawnSync(program, words, { cwd: packagePath(), maxBuffer: 2 ** 30, ...options, encoding: "utf8" });
  if (result.error) throw result.error;
  return result;
}

/** What `tsc --strict` says of a user's project, with "evmfill" as this checkout. Empty if all is well. */
export function typeErrorsOf(root: string): string {
  const compilerOptions = {
    ...{ target: "ES2023", module: "Preserve", strict: true, skipLibCheck: true, noEmit: true },
    ...{ types: ["node"], typeRoots: [packagePath("node_modules/@types")] },
    paths: { evmfill: [packagePath("packages/fill/index.ts")] },
  };
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const { status, stdout, stderr } = run(packagePath("node_modules/.bin/tsc"), ["-p", root]);
  return status === 0 ? "" : `tsc failed:\n${stdout}${stderr}`;
}

function mustRun(command: string, args: readonly string[]): void {
  const { status, stdout, stderr } = run(command, args);
  if (status !== 0)
    throw new Error(`${command} ${args.join(" ")} failed:\n${stdout.slice(-4000)}${stderr.slice(-4000)}`);
}

export function sharedPath(...parts: string[]): string {
  return existing(
    resolve(packagePath(), "../shared", ...parts),
    "the checks need the shared folder beside the checkout",
  );
}

/** A folder that checks share. They run side by side, so the first to ask makes it and the others wait. */
function sharedFolder(name: string, make: (folder: string) => void): string {
  const folder = join(runFolder(), name);
  const [made, failed] = [`${folder}.made`, `${folder}.failed`];
  if (mkdirSync(`${folder}.claimed`, { recursive: true }) !== undefined) {
    try {
      make(folder);
      mkdirSync(made);
    } catch (error) {
      mkdirSync(failed);
      throw error;
    }
  }
  while (!existsSync(made)) {
    if (existsSync(failed)) throw new Error(`another check failed to make ${name}`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  }
  return folder;
}

/** The folder of an unpacked corpus set. */
export function corpus(set: string): string {
  // Every check that lacks the set says why, and not only the one that would unpack it.
  corpusArchive(set);
  return sharedFolder(set, () => unpackCorpus(set, runFolder()));
}

/** Checks that would take too long on every case take one in so many. `EVMFILL_SAMPLE=1` makes them take all. */
export function oneIn(usual: number): number {
  return Number(process.env.EVMFILL_SAMPLE ?? usual);
}

function isSampled(name: string, usual: number): boolean {
  return Buffer.from(sha256(name)).readUInt32BE() % oneIn(usual) === 0;
}

/** A copy of about one file in `usual`, always the same ones. */
export function sampleOfFiles(folder: string, usual: number): string {
  const sample = scratch();
  for (const { path, relativePath } of findFixtureFiles(folder)) {
    if (isSampled(relativePath, usual)) cpSync(path, join(sample, relativePath));
  }
  return sample;
}

const CLIENT_PATHS = { evm: "bin/evm", geth: "bin/geth", revme: "bin/revme", eels: "eels/bin/ethereum-spec-evm" };

export function clientPath(name: keyof typeof CLIENT_PATHS): string {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return existing(join(cache, "evmfill/clients", CLIENT_PATHS[name]), "run `evmfill clients install geth revme eels`");
}

/** A new folder with the part of our suite that the arguments select, filled with no warning. */
export function filled(...args: string[]): string {
  const output = join(scratch(), "fixtures");
  mustRun("fill", [...args, "--strict", "--output", output]);
  return output;
}

/** Our suite, filled for one fork with no warning, in every format or in one. Do not change it. */
export function filledSuite(fork: string, format?: string): string {
  const selection = ["--fork", fork, ...(format ? ["-m", format] : [])];
  return sharedFolder(`filled-${fork}-${format ?? "all"}`, (folder) =>
    mustRun("fill", [...selection, "--strict", "--output", folder]),
  );
}

/** About one fixture in `usual`, always the same ones. */
export function* sampleOf<T>(folder: string, usual: number): Generator<{ id: string; fixture: T }> {
  for (const file of findFixtureFiles(folder)) {
    for (const entry of readFixtureFile(file.path)) {
      if (isSampled(entry.id, usual)) yield { id: entry.id, fixture: entry.parse() as T };
    }
  }
}

/** The closing line of `fill` or `consume`. What the command printed is shown when anything failed. */
export function tallyOf({ stdout, stderr }: Outcome): { passed: number; failed: number; skipped: number } {
  const [, passed, failed, skipped] = /(\d+) passed, (\d+) failed, (\d+) skipped\n$/.exec(stdout) ?? [];
  if (failed !== "0") console.error(stdout.slice(-8000), stderr.slice(-8000));
  return { passed: Number(passed), failed: Number(failed), skipped: Number(skipped) };
}
