/** Installs the package as a user would, from a tarball and from a git URL, and uses it outside the checkout. */
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath } from "../packages/types/index.js";
import { run, scratch } from "./support.js";

const OPTIONAL = ["secp256k1", "solc"];

function succeed(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = run(command, args, { cwd });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The tracked files as they are now, in a repository of their own: packing builds, and must not touch our dist/. */
function copyOfSources(): string {
  const copy = scratch();
  const files = succeed(packagePath(), "git", "ls-files", "-z").split("\0").filter(Boolean);
  for (const file of files) if (existsSync(packagePath(file))) cpSync(packagePath(file), join(copy, file));
  succeed(copy, "git", "init", "--quiet");
  succeed(copy, "git", "add", "--all");
  succeed(
    copy,
    "git",
    "-c",
    "user.name=check",
    "-c",
    "user.email=check@example.org",
    "commit",
    "--quiet",
    "-m",
    "Copy",
  );
  return copy;
}

function installAndUse(source: string, flags: string[] = [], removed: string[] = []): string {
  const project = join(scratch(), "a project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  succeed(project, "npm", "install", "--save-dev", "--prefer-offline", "--no-audit", "--no-fund", ...flags, source);
  const npx = (...args: string[]) => succeed(project, "npx", "--no", "--", ...args);
  for (const name of removed) rmSync(join(project, "node_modules", name), { recursive: true });
  npx("evmfill", "init");
  expect(npx("fill", "--fork", "Prague")).toMatch(/\n15 passed, 0 failed, 0 skipped\n$/);
  expect(npx("consume", "direct", "--input", "fixtures-out")).toMatch(/^[1-9]\d* passed, 0 failed, \d+ skipped\n$/m);
  return project;
}

test("from the tarball, without optional parts or install scripts; with types, and under plain vitest", () => {
  const sources = copyOfSources();
  symlinkSync(packagePath("node_modules"), join(sources, "node_modules"), "junction");
  const packed = scratch();
  succeed(sources, "npm", "pack", "--pack-destination", packed);
  const project = installAndUse(join(packed, readdirSync(packed)[0] as string), ["--ignore-scripts"], OPTIONAL);
  expect(succeed(project, "npx", "--no", "--", "vitest", "run")).toMatch(/[1-9]\d+ passed/);

  const tsc = packagePath("node_modules/.bin/tsc");
  succeed(project, tsc, "-p", ".");
  writeFileSync(
    join(project, "tests/typo.test.ts"),
    'import { stateTest } from "evmfill";\nstateTest("a").validFrom("Prage");',
  );
  expect(run(tsc, ["-p", "."], { cwd: project }).stdout).toMatch(/typo\.test\.ts\(2,\d+\): error .*"Prage"/);
});

test("from a git URL", () => {
  installAndUse(`git+${pathToFileURL(copyOfSources()).href}`);
});
