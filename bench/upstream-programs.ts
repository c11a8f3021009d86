/**
 * Runs each language's own test programs, and counts what passes and what is refused.
 * `node scripts/run.mjs bench/upstream-programs.ts FE SWAY OUTPUT`
 */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command } from "commander";
import { runProgram } from "../packages/cli/run-program.js";
import { getFork } from "../packages/forks/index.js";
import { CompileError } from "../packages/lang/contracts/syntax/source.js";
import { World } from "../packages/lang/contracts/testdata/harness.js";
import { compileContracts, readIfPresent, readSourceTests } from "../packages/lang/index.js";
import { packagePath, readTextFile } from "../packages/support/index.js";
import { bytesToBigInt, bytesToHex } from "../packages/types/index.js";
import { fromFuel, toFuel } from "./fuel-encoding.js";

const fork = getFork("Osaka");
const PANIC_SELECTOR = "0x4e487b71";

function filesIn(folder: string, ending: RegExp): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.flatMap((name) => (ending.test(name) ? join(folder, name) : [])).sort();
}

/** Prints why the others are refused, and returns the programs that `action` gets through. */
async function accepted(language: string, paths: string[], action: (path: string) => Promise<void>): Promise<string[]> {
  const refused = new Map<string, string>();
  for (const path of paths) {
    try {
      await action(path);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      refused.set(path, /^outside the supported subset: ([^;]*)/.exec(error.reason)?.[1] ?? error.message);
    }
  }
  console.log(`${language}: ${paths.length - refused.size} of ${paths.length} programs compile. Refused:`);
  const reasons = [...refused.values()];
  const counts = [...new Set(reasons)].map(
    (reason) => [reasons.filter((own) => own === reason).length, reason] as const,
  );
  for (const [count, reason] of counts.sort(([a], [b]) => b - a)) console.log(`  ${count} ${reason}`);
  return paths.filter((path) => !refused.has(path));
}

async function measureFe(folder: string, output: string): Promise<boolean> {
  const withTests: string[] = [];
  await accepted("Fe", filesIn(folder, /\.fe$/), async (path) => {
    await compileContracts(path, { fork });
    const tests = await readSourceTests(path);
    for (const test of tests) test.compile(fork);
    if (tests.length > 0) withTests.push(path);
  });
  const args = [...withTests, "--fork", fork.name(), "--output", output, "--clean", "-n", "1"];
  return spawnSync(process.execPath, [packagePath("bin/fill.js"), ...args], { stdio: "inherit" }).status === 0;
}

/** The script becomes a contract, whose one function calls `main`. */
function wrapped(script: string): string {
  const [, params = "", returns = ""] = /^\s*(?:pub )?fn main\s*\(([^{]*?)\)\s*(->[^{]*)?\{/m.exec(script) ?? [];
  const names = [...params.matchAll(/(\w+)\s*:(?!:)/g)].map(([, name]) => name);
  const wrapper = `impl Contract { fn run_main(${params}) ${returns} { main(${names}) } }`;
  return `${script.replace(/^\s*script\s*;/m, "contract;")}\n${wrapper}`;
}

/** What the script gives and what its `test.toml` expects, in the same words. */
async function runSway(folder: string, manifest: string): Promise<[actual: string, expected: string]> {
  const path = join(folder, "src/main.sw");
  const readFile = (file: string) => (file === path ? wrapped(readTextFile(path)) : readIfPresent(file));
  const [compiled] = (await compileContracts(path, { fork, readFile })).contracts;
  const [main] = compiled?.functions ?? [];
  if (!compiled || !main) throw new Error(`${path} has lost its wrapper`);
  const digitsAfter = (pattern: RegExp) => (pattern.exec(manifest)?.[1] ?? "").replace(/\s/g, "").toLowerCase();
  // A result in Fuel's older encoding counts only where there is no other.
  const key = manifest.includes("expected_result_new_encoding") ? "expected_result_new_encoding" : "expected_result";
  const action = digitsAfter(new RegExp(`^${key} .*action = "(\\w+)"`, "m"));
  const value = digitsAfter(new RegExp(`^${key} .*value = "?([^"}]*)`, "m"));
  const args = fromFuel(main.inputs, digitsAfter(/^script_data_new_encoding = "(.*)"/m));
  const { world, handle } = new World(fork).deploy(compiled);
  const { halt, output } = world.send(handle.address, handle.calldata(main.name, ...args));
  const expected = `${action} ${value}`;
  // Fuel's harness gives a fault of the VM the code 0. Here it is one of Solidity's panics.
  const code = bytesToHex(output).startsWith(PANIC_SELECTOR) ? 0n : bytesToBigInt(output);
  if (halt) return [halt === "execution reverted" ? `revert ${code}` : halt, expected];
  if (action === "return") return [`return ${bytesToBigInt(output)}`, expected];
  return [`return_data ${toFuel(main.outputs, output) ?? bytesToHex(output)}`, expected];
}

async function measureSway(language: string): Promise<boolean> {
  const manifestOf = (folder: string) => readTextFile(join(folder, "test.toml"));
  const scripts = filesIn(language, /[\\/]test\.toml$/)
    .map(dirname)
    .filter((folder) => /^category = "run"/m.test(manifestOf(folder)) && existsSync(join(folder, "src/main.sw")));
  const faults: string[] = [];
  const { length } = await accepted("Sway", scripts, async (folder) => {
    const [actual, expected] = await runSway(folder, manifestOf(folder));
    if (actual !== expected) faults.push(`  ${folder}: expected ${expected}, got ${actual}`);
  });
  console.log([`${length - faults.length} of ${length} give their expected result`, ...faults].join("\n"));
  return faults.length === 0;
}

await runProgram(
  new Command("upstream-programs")
    .description("Run the test programs of Fe and Sway.")
    .argument("<fe>", "crates/fe/tests/fixtures/fe_test of argotorg/fe")
    .argument("<sway>", "test/src/e2e_vm_tests/test_programs/should_pass/language of FuelLabs/sway")
    .argument("<output>", "a folder for the fixtures of Fe's tests")
    .action(async (fe: string, sway: string, output: string) => {
      const passed = [await measureFe(fe, output), await measureSway(sway)];
      if (passed.includes(false)) process.exitCode = 1;
    }),
);
