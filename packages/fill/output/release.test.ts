import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Sandbox, storing } from "../runner/testdata/sandbox.js";
import { destinationOf } from "./destination.js";
import { type Difference, diffFixtures } from "./diff.js";
import { mergeShards } from "./merge.js";

const FILL = "fill --fork Paris --generate-all-formats";
const MATRIX = "state_tests/for_paris/matrix/matrix.json";

// `slow` cuts a test into small batches, so that several workers write parts of its file.
const project = new Sandbox({
  "tests/counter.ts": "let count = 0; export const next = () => ++count;",
  "tests/matrix.test.ts": `stateTest("matrix").slow().parametrize("n", [...Array(16).keys()]).define(${storing("n")});`,
  ...Object.fromEntries(
    ["a", "b"].map((name) => [
      `tests/${name}.test.ts`,
      `import { next } from "./counter.js"; const value = next(); stateTest("one").define(${storing("value")});`,
    ]),
  ),
});

let copies = 0;
function edited(folder: string, file: string, edit: (text: string) => string): string {
  const copy = `copy-${copies++}`;
  cpSync(project.path(folder), project.path(copy), { recursive: true });
  const path = project.path(`${copy}/${file}`);
  writeFileSync(path, edit(readFileSync(path, "utf8")));
  return copy;
}

beforeAll(async () => {
  const flags = [
    "-n 1 --output whole",
    "-n 3 --output parallel",
    ...[1, 2, 3].map((i) => `-n 1 --shard ${i}/3 --output s${i}.tar.gz`),
  ];
  const runs = await Promise.all(flags.map((more) => project.run(`${FILL} ${more}`)));
  expect(runs.map(({ lastLine }) => lastLine)).toEqual(
    [72, 72, 24, 24, 24].map((n) => `${n} passed, 0 failed, 0 skipped`),
  );
});

test("any number of workers writes the same bytes", () => {
  expect(project.contents("parallel")).toEqual(project.contents("whole"));
});

test("a group holds the accounts and ids of all its members", () => {
  const { test_cases } = project.json("whole/.meta/index.json");
  const members = test_cases.filter(({ pre_hash }: { pre_hash?: string }) => pre_hash !== undefined);
  const group = project.json(`whole/blockchain_tests_engine_x/pre_alloc/${members[0].pre_hash}.json`);
  expect(group.testIds).toEqual(members.map(({ id }: { id: string }) => id));
  // One sender, and a contract for each value stored.
  expect(Object.keys(group.pre)).toHaveLength(17);
});

describe("merge", () => {
  const merge = (...shards: string[]) =>
    mergeShards(
      shards.map((name) => project.path(name)),
      destinationOf(project.path("refused"), false, project.root),
    );

  test("of three shards, as folders or archives, equals one fill", async () => {
    const { stdout } = await project.run("evmfill merge s3 s1.tar.gz s2 --output merged");
    expect(stdout).toBe("Merged 72 fixtures into merged\n");
    expect(project.contents("merged")).toEqual(project.contents("whole"));
  });

  test("refuses missing, repeated and unsharded inputs", async () => {
    await expect(merge("s1", "s3")).rejects.toThrow("missing shard: 2/3");
    await expect(merge("s1", "s2", "s3", "s2.tar.gz")).rejects.toThrow("shard 2/3 is repeated");
    await expect(merge("s1", "whole")).rejects.toThrow('is not the output of "fill --shard"');
  });

  test("refuses a shard of edited tests", async () => {
    project.write("tests/counter.ts", "export const next = () => 5;");
    await project.run(`${FILL} --shard 3/3 --output later`);
    await expect(merge("s1", "s2", "later")).rejects.toThrow("mismatched shards: sources is");
  });

  test.each([
    [".meta/shard.json", '"Paris"', '"Osaka"', 'mismatched shards: forks is ["Paris"]'],
    [".meta/shard.json", '"failed": 0', '"failed": 2', "2 of its fixtures failed"],
    [".meta/index.json", '"state_tests/', '"../state_tests/', "a path in the folder"],
    [MATRIX, '"nonce": "0x00"', '"nonce": "0x05"', "does not match its hash"],
    [MATRIX, "::matrix", "::other", "is in the index, but not in the file"],
  ])("refuses a change to %s from %s to %s", async (file, from, to, message) => {
    await expect(
      merge(
        "s1",
        "s2",
        edited("s3", file, (text) => text.replace(from, to)),
      ),
    ).rejects.toThrow(message);
    expect(existsSync(project.path("refused"))).toBe(false);
  });
});

describe("diff", () => {
  test("names what was added, removed and changed, with the field", async () => {
    const after = edited("whole", MATRIX, (text) =>
      text.replace('"currentNumber": "0x01"', '"currentNumber": "0x02"').replace("n_9]", "n_99]"),
    );
    rmSync(project.path(`${after}/state_tests/for_paris/a`), { recursive: true });
    const { stdout, status } = await project.run(`evmfill diff whole ${after}`);
    expect(stdout.split("\n")).toEqual([
      "added tests/matrix.test.ts::matrix[fork_Paris-state_test-n_99]",
      "removed tests/a.test.ts::one[fork_Paris-state_test]",
      "removed tests/matrix.test.ts::matrix[fork_Paris-state_test-n_9]",
      "changed tests/matrix.test.ts::matrix[fork_Paris-state_test-n_0]",
      "  env.currentNumber: 0x01 -> 0x02",
      "1 added, 2 removed, 1 changed, 70 unchanged",
      "",
    ]);
    expect(status).toBe(1);
  });

  test("ignores _info, order and white space", async () => {
    const reversed = (text: string) => JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(text)).reverse()));
    const after = edited("whole", MATRIX, (text) => reversed(text.replaceAll("#L2", "#L3")));
    const found: Difference[] = [];
    const counts = await diffFixtures(project.path("whole"), project.path(after), (difference) =>
      found.push(difference),
    );
    expect([found, counts.unchanged]).toEqual([[], 73]);
  });
});
