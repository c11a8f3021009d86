import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { storedProject } from "../bench/fill/projects.js";
import { fill } from "../bench/fill/samples.js";
import type { Row } from "../bench/measure.js";
import { corpus, run, scratch } from "./support.js";

const CLIENTS = ["evmfill", "geth", "revme", "ethereumjs"];

function bench(input: string, ...options: string[]) {
  const json = join(scratch(), "rows.json");
  const args = [
    "scripts/run.mjs",
    "bench/main.ts",
    input,
    "--repeats",
    "1",
    "--clients",
    CLIENTS.join(),
    "--json",
    json,
  ];
  const { status, stdout } = run(process.execPath, [...args, ...options]);
  return { status, stdout, rows: JSON.parse(readFileSync(json, "utf8")) as Row[] };
}

test("the benchmark times state and blockchain fixtures on every client", () => {
  const { status, stdout, rows } = bench("corpus:benchmark", "--filter", "structarray_alloc|empty_block");
  expect(status, stdout).toBe(0);
  const timed = Object.fromEntries(CLIENTS.map((name) => [name, { times: [expect.toSatisfy((time) => time > 0)] }]));
  expect(rows).toMatchObject([{ outcomes: timed }, { outcomes: timed }]);
});

test("the benchmark runs a block of long transactions as state tests, and sums up", () => {
  const { status, stdout } = bench("corpus:benchmark", "--filter", "clz_same", "--clients", "evmfill,geth,revme");
  expect(status, stdout).toBe(0);
  expect(stdout).toMatch(
    /1 cases, evmfill vs geth:\n +in total +\d.*\n.*\n +best group +[\d.]+ +bitwise\n +worst group/,
  );
});

test("the benchmark gives no time for a wrong result", () => {
  const fixtures = JSON.parse(readFileSync(join(corpus("benchmark"), "state_tests/structarray_alloc.json"), "utf8"));
  fixtures.structarray_alloc.post.London[0].hash = `0x${"11".repeat(32)}`;
  const path = join(scratch(), "wrong.json");
  writeFileSync(path, JSON.stringify(fixtures));
  const { status, rows } = bench(path, "--whole");
  expect(status).toBe(1);
  expect(rows[0]?.outcomes).toEqual(Object.fromEntries(CLIENTS.map((name) => [name, { failure: expect.any(String) }])));
});

test("the benchmark says where it looked for a corpus set", () => {
  const env = { ...process.env, EVMFILL_CORPUS: scratch() };
  const { status, stderr } = run(process.execPath, ["scripts/run.mjs", "bench/main.ts", "corpus:state"], { env });
  expect(stderr).toContain(`the corpus in ${env.EVMFILL_CORPUS} has no state.tar.xz; set EVMFILL_CORPUS`);
  expect(status).toBe(1);
});

test("the benchmark's stored projects fill", () => {
  expect(fill(storedProject("mixed-state", "mixed-chains"), ["--fork", "Osaka"]).fixtures).toBe(150);
  expect(fill(storedProject("long-chain"), ["--fork", "Prague", "-k", "blocks_1"]).fixtures).toBe(2);
});
