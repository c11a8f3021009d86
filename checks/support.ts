/** What checks share. Everything here throws when its input is missing, so no check can pass by skipping. */
import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { findFixtureFiles, readFixtureFile } from "../packages/consume/index.js";
import { packagePath, sha256 } from "../packages/types/index.js";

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

/** The folder of an unpacked corpus set. */
export function corpus(set: string): string {
  const folder = join(runFolder(), set);
  if (!existsSync(folder)) {
    const staging = scratch();
    mustRun("tar", ["-xJf", sharedPath("corpus", `${set}.tar.xz`), "-C", staging]);
    renameSync(join(staging, set), folder);
  }
  return folder;
}

const CLIENT_PATHS = { evm: "bin/evm", geth: "bin/geth", revme: "bin/revme", eels: "eels/bin/ethereum-spec-evm" };

export function clientPath(name: keyof typeof CLIENT_PATHS): string {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return existing(join(cache, "evmfill/clients", CLIENT_PATHS[name]), "run `evmfill clients install geth revme eels`");
}

/** Our suite, filled for one fork, or with none for every fork from Frontier to Amsterdam. Do not change it. */
export function filledSuite(fork?: string): string {
  const folder = join(runFolder(), "filled", fork ?? "all");
  if (!existsSync(folder)) {
    mkdirSync(join(folder, ".."), { recursive: true });
    mustRun("fill", [
      ...(fork ? ["--fork", fork] : ["--from", "Frontier", "--until", "Amsterdam"]),
      "--output",
      folder,
    ]);
  }
  return folder;
}

/** About one fixture in `oneIn`, always the same ones. `EVMFILL_SAMPLE=1` takes them all. */
export function* sampleOf<T>(folder: string, oneIn: number): Generator<{ id: string; fixture: T }> {
  const divisor = Number(process.env.EVMFILL_SAMPLE ?? oneIn);
  for (const file of findFixtureFiles(folder)) {
    for (const entry of readFixtureFile(file.path)) {
      if (Buffer.from(sha256(entry.id)).readUInt32BE() % divisor === 0)
        yield { id: entry.id, fixture: entry.parse() as T };
    }
  }
}

/** The closing line of `fill` or `consume`. What the command printed is shown when anything failed. */
export function tallyOf({ stdout, stderr }: Outcome): { passed: number; failed: number; skipped: number } {
  const [, passed, failed, skipped] = /(\d+) passed, (\d+) failed, (\d+) skipped\n$/.exec(stdout) ?? [];
  if (failed !== "0") console.error(stdout.slice(-8000), stderr.slice(-8000));
  return { passed: Number(passed), failed: Number(failed), skipped: Number(skipped) };
}
