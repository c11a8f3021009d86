import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findFixtureFiles } from "../packages/fixtures/index.js";
import { clientPath, oneIn, run, scratch } from "./support.js";

const MIN_CASES = 150;

test.each(oneIn(2) === 1 ? ["Osaka", "Amsterdam"] : ["Osaka"])(
  "the benchmarks fill for %s at 1M gas, and geth passes them all",
  (fork) => {
    const output = join(scratch(), "fixtures");
    const selection = ["-m", "benchmark and blockchain_test", "--gas-benchmark-values", "1"];
    const filled = run("fill", ["tests/benchmark", "--fork", fork, ...selection, "--output", output]);
    expect(filled.status, filled.stdout + filled.stderr).toBe(0);

    const ids = findFixtureFiles(output).flatMap(({ path }) => Object.keys(JSON.parse(readFileSync(path, "utf8"))));
    expect(ids.length).toBeGreaterThanOrEqual(MIN_CASES);
    expect(new Set(ids.map((id) => id.split("/")[2]))).toEqual(
      new Set(["contracts", "instruction", "precompile", "scenario"]),
    );

    const consumed = run("consume", ["direct", "--input", output, "--bin", clientPath("evm")]);
    expect(consumed.stdout.trimEnd().split("\n").at(-1), consumed.stdout).toBe(
      `${ids.length} passed, 0 failed, 0 skipped`,
    );
  },
);
