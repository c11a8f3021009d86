/** Folders of tests to fill, and earlier commits to fill them with. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, messageOf, packagePath, temporaryFolder } from "../../packages/support/index.js";

function withDependencies(root: string): string {
  symlinkSync(packagePath("node_modules"), join(root, "node_modules"), "junction");
  return root;
}

export function project(files: Record<string, string> = {}): string {
  const root = temporaryFolder().path;
  for (const [path, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return withDependencies(root);
}

/** @param names Of files in `projects/`. */
export function storedProject(...names: string[]): string {
  const text = (name: string) => readFileSync(packagePath("bench/fill/projects", `${name}.ts`), "utf8");
  return project(Object.fromEntries(names.map((name) => [`tests/${name}.test.ts`, text(name)])));
}

/** Files of ten tests, each of five cases. No two have the same code. */
export function generatedProject(fileCount: number): string {
  const test = (slot: number) => `stateTest("store_${slot}").parametrize("n", [1, 2, 3, 4, 5]).define(({ pre, n }) => {
    const to = pre.deployContract({ code: Op.SSTORE(${slot}, n) });
    return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { ${slot}: n } } } };
  });`;
  const files = Array.from({ length: fileCount }, (_, file) => {
    const tests = Array.from({ length: 10 }, (_, index) => test(10 * file + index));
    return [`tests/file_${file}.test.ts`, ['import { Op, stateTest } from "evmfill";', ...tests].join("\n")];
  });
  return project(Object.fromEntries(files));
}

/** A commit of this repository, bundled. It runs on today's dependencies. */
export function checkout(commit: string): string {
  const root = temporaryFolder().path;
  const run = (cwd: string, program: string, ...args: string[]) => execFileSync(program, args, { cwd, stdio: "pipe" });
  try {
    run(packagePath(), "git", "archive", "--output", join(root, "commit.tar"), "--end-of-options", commit);
    run(root, "tar", "-xf", "commit.tar");
    run(withDependencies(root), process.execPath, "scripts/bundle.mjs");
  } catch (error) {
    throw new InputError(`cannot build the baseline ${commit}: ${messageOf(error).trim()}`);
  }
  return root;
}
