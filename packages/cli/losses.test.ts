import { linkSync, symlinkSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Sandbox, storing } from "./testdata/sandbox.js";

const FIXTURE = "fixtures-out/state_tests/for_prague/a/store.json";
const FILL = "fill --fork Prague -n 1 -m state_test";
const suite = (expected: number) => ({ "tests/a.test.ts": `stateTest("store").define(${storing(1, expected)});` });

const filled = new Sandbox({ ...suite(1), "reasons/geth.yaml": "{}", "jwt.hex": "00".repeat(32), "alloc.json": "{}" });
beforeAll(async () => {
  await filled.run(`${FILL} --shard 1/1`);
  symlinkSync(filled.path(FIXTURE), filled.path("soft.json"));
  linkSync(filled.path(FIXTURE), filled.path("hard.json"));
});

test.each([
  [`consume direct --input ${FIXTURE} --json ${FIXTURE}`, "--json would replace the input"],
  ["consume direct --junit soft.json", "--junit would replace the input"],
  ["consume rlp --html hard.json", "--html would replace the input"],
  ["consume direct --json fixtures-out/.meta/index.json", "--json would replace the input"],
  ["consume direct --reasons reasons --json reasons/geth.yaml", "--json would replace the input"],
  ["consume engine --engine-url http://127.0.0.1:1 --jwt-secret jwt.hex --json jwt.hex", "would replace the input"],
  ["consume direct --json report --html ./report", "--json and --html both write"],
  [`evmfill mutate --fork Prague --input fixtures-out --json ${FIXTURE}`, "--json would replace the input"],
  ["evmfill mutate --fork Prague --html tests/a.test.ts", "--html would replace the input"],
  [`${FILL} --optimize-gas --optimize-gas-output tests/a.test.ts`, "--optimize-gas-output would replace the input"],
  ["evmfill t8n", "--output.alloc would replace the input alloc.json"],
  ["evmfill merge fixtures-out --output fixtures-out --clean", "--output would change the input"],
])("%s is refused", async (commandLine, message) => {
  const before = filled.contents(".");
  expect(await filled.run(commandLine)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(filled.contents(".")).toEqual(before);
});

test("a report replaces an earlier report", async () => {
  filled.write("fixtures-out/report.html", "old");
  expect((await filled.run("consume direct -n 1 --html fixtures-out/report.html")).status).toBe(0);
  expect(filled.contents("fixtures-out")["report.html"]).toContain("<html");
});

test("a fill keeps a user's files, and says when it leaves the old output", async () => {
  const dump = "dump/a/store/fork_Prague";
  const mine = { "fixtures-out/notes.txt": "mine", [`${dump}/state/input/notes.txt`]: "mine" };
  const project = new Sandbox({ ...suite(1), ...mine, [`${dump}/block-7/input/env.json`]: "stale" });
  expect((await project.run(`${FILL} --evm-dump-dir dump`)).stdout).toContain("Kept what no fill wrote: notes.txt\n");
  expect(project.contents(".")).toMatchObject(mine);
  expect(Object.keys(project.contents(dump)).filter((name) => !name.startsWith("state/"))).toEqual([]);

  project.write("tests/a.test.ts", suite(2)["tests/a.test.ts"]);
  expect((await project.run(FILL)).stdout).toBe(
    "Wrote nothing: fixtures-out still holds the fixtures of an earlier fill\n0 passed, 1 failed, 0 skipped\n",
  );
});
