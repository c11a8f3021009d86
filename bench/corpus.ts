/** Finds and unpacks the public corpus, for the benchmark and the checks. docs/checks.md describes its sets. */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, messageOf, packagePath, temporaryFolder } from "../packages/support/index.js";

const DEFAULT_FOLDER = "../shared/corpus";

export function corpusArchive(set: string): string {
  const folder = resolve(packagePath(), process.env.EVMFILL_CORPUS || DEFAULT_FOLDER);
  const archive = join(folder, `${set}.tar.xz`);
  if (existsSync(archive)) return archive;
  const fault = existsSync(folder) ? `the corpus in ${folder} has no ${set}.tar.xz` : `there is no corpus in ${folder}`;
  throw new InputError(`${fault}; set EVMFILL_CORPUS to the folder of the archives that docs/checks.md lists`);
}

/** Makes the folder `parent/set`. */
export function unpackCorpus(set: string, parent: string): void {
  const archive = corpusArchive(set);
  try {
    execFileSync("tar", ["-xJf", archive, "-C", parent], { stdio: "pipe" });
  } catch (error) {
    throw new InputError(`cannot unpack ${archive}: ${messageOf(error).trim()}`);
  }
  if (!existsSync(join(parent, set))) throw new InputError(`${archive} holds no folder named ${set}`);
}

/** The path for an argument. `corpus:SET` and `corpus:SET/PATH` are unpacked into a temporary folder. */
export function inputPath(argument: string): string {
  const [, path, set] = /^corpus:(([^/]+).*)$/.exec(argument) ?? [];
  if (path === undefined || set === undefined) return argument;
  const parent = temporaryFolder().path;
  unpackCorpus(set, parent);
  return join(parent, path);
}
