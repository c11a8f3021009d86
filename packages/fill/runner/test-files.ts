/** Turns the paths of a command line into test files. */
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, extname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { modulePath } from "../../fixtures/index.js";
import { InputError } from "../../support/index.js";
import { ascending } from "../../types/index.js";

export interface TestFile {
  /** Absolute, with `/` on every system, as vitest names modules. */
  readonly path: string;
  /** What comes before `::` in its ids. */
  readonly id: string;
  /** Its folder in the output. */
  readonly module: string;
  readonly isInProject: boolean;
  /** A YAML or JSON filler, or a Fe file: the runner reads it, and Node does not load it. */
  readonly isFiller: boolean;
  readonly size: number;
  /** The names of tests, or ids of cases, that followed `::`. Without them, the whole file is meant. */
  readonly only?: readonly string[];
}

const FILLER = /\.(json|ya?ml)$/i;
const FE = /\.fe$/i;
const MODULE = /\.m?[jt]s$/i;

/** Extensions count in any case, as they do on Windows. */
export function isTestFile(path: string): boolean {
  return /\.test\.m?[jt]s$/i.test(path) || (FILLER.test(path) && /Filler\.\w+$/.test(path));
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

function pathWithin(folder: string, path: string): string | undefined {
  const inner = withSlashes(relative(folder, path));
  return inner.startsWith("../") || isAbsolute(inner) ? undefined : inner;
}

/** Follows links, but never back into a folder that it is in. */
function* testFilesBelow(folder: string, ancestors: readonly string[] = []): Generator<string> {
  const real = realpathSync(folder);
  if (ancestors.includes(real)) return;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    const path = join(folder, entry.name);
    const kind = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
    if (kind?.isDirectory()) yield* testFilesBelow(path, [...ancestors, real]);
    else if (isTestFile(entry.name)) yield path;
  }
}

/** A file outside the project is named from the folder given, so that its ids say nothing of this machine. */
function describeFile(path: string, given: string, root: string, testsFolder: string): TestFile {
  const belowTests = pathWithin(testsFolder, path);
  const inProject = pathWithin(root, path);
  const id = inProject ?? belowTests ?? withSlashes(relative(given, path));
  if (!FILLER.test(path) && !FE.test(path) && !MODULE.test(path)) {
    throw new InputError(`${id}: not a test file; expected TypeScript, JavaScript, Fe, or a YAML or JSON filler`);
  }
  if (MODULE.test(path) && extname(path) !== extname(path).toLowerCase()) {
    throw new InputError(
      `${id}: Node loads no module with this extension; rename it to end in ${extname(path).toLowerCase()}`,
    );
  }
  const { size } = statSync(path);
  const module = modulePath(belowTests ?? id.replace(/^tests\//, ""));
  return {
    path: withSlashes(realpathSync(path)),
    id,
    module,
    isInProject: inProject !== undefined,
    isFiller: FILLER.test(path) || FE.test(path),
    size,
  };
}

/** Sorted by id. A path may be a folder, a file, `file::test` or the id of a case. */
export function findTestFiles(paths: readonly string[], root: string, testsFolder: string): TestFile[] {
  if (paths.length === 0 && !existsSync(testsFolder)) {
    throw new InputError(`${testsFolder}: no such folder. Name the tests to run, or start with "evmfill init".`);
  }
  const files = new Map<string, TestFile>();
  for (const argument of paths.length === 0 ? [testsFolder] : paths) {
    const [, name = "", only] = /^(.*?)(?:::(.*))?$/s.exec(argument) ?? [];
    const target = [resolve(name), resolve(root, name)].find((candidate) => existsSync(candidate));
    if (target === undefined) throw new InputError(`${name}: no such file or folder`);
    const isFolder = statSync(target).isDirectory();
    for (const path of isFolder ? testFilesBelow(target) : [target]) {
      const file = describeFile(path, isFolder ? target : dirname(target), root, testsFolder);
      const earlier = files.get(file.path);
      const isWhole = only === undefined || (earlier !== undefined && earlier.only === undefined);
      files.set(file.path, { ...(earlier ?? file), only: isWhole ? undefined : [...(earlier?.only ?? []), only] });
    }
  }
  if (files.size === 0) {
    throw new InputError(`no test files (*.test.ts, *Filler.yml, *Filler.json) in ${paths.join(", ") || testsFolder}`);
  }
  const sorted = [...files.values()].sort((a, b) => ascending(a.id, b.id));
  const clash = sorted.findIndex((file, index) => file.id === sorted[index + 1]?.id);
  if (clash >= 0) {
    const both = sorted.slice(clash, clash + 2).map((file) => file.path);
    throw new InputError(`${both.join(" and ")} would have the same ids; give a folder that holds both`);
  }
  return sorted;
}
