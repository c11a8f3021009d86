import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { list } from "tar";
import { beforeAll, describe, expect, test } from "vitest";
import { type Running, Sandbox, storing } from "../../cli/testdata/sandbox.js";
import { fixtureHash } from "../../fixtures/index.js";

const SUITE = {
  "tests/shanghai/eip1_a/test_store.test.ts": `stateTest("test_store").parametrize("n", [2, 10, 1]).define(${storing("n")});
    stateTest("later").validFrom("Osaka").define(${storing(1)});
    stateTest("skipped").skip("no").define(${storing(1, 2)});
    stateTest("known_bad").xfail("wrong").define(${storing(1, 2)});
    blockchainTest("switch").validAtTransitionTo("Shanghai").define(() => ({ blocks: [{ timestamp: 15000 }], post: {} }));`,
};

describe("a fill", () => {
  const project = new Sandbox({
    ...SUITE,
    "fixtures-out/state_tests/stale.json": "{}",
    "fixtures-out/.meta/index.json": '{ "test_cases": [{ "json_path": "state_tests/stale.json" }] }',
  });
  let run: Running;
  beforeAll(async () => {
    run = await project.run("fill --fork Shanghai -n 2");
  });

  test("writes EEST's layout, with the transition into the fork and without stale files", () => {
    expect(Object.keys(project.contents("fixtures-out"))).toEqual([
      ".meta/index.json",
      "blockchain_tests/for_paristoshanghaiattime15k/shanghai/eip1_a/store/switch.json",
      "blockchain_tests/for_shanghai/shanghai/eip1_a/store/store.json",
      "blockchain_tests_engine/for_paristoshanghaiattime15k/shanghai/eip1_a/store/switch.json",
      "blockchain_tests_engine/for_shanghai/shanghai/eip1_a/store/store.json",
      "state_tests/for_shanghai/shanghai/eip1_a/store/store.json",
    ]);
    expect(readdirSync(project.root).sort()).toEqual(["fixtures-out", "tests"]);
  });

  test("counts fixtures, and tests that matched no fork", () => {
    expect(run.stdout).toBe("1 test matched no fork of this run\nWrote fixtures-out\n11 passed, 0 failed, 6 skipped\n");
    expect(run.status).toBe(0);
  });

  test("sorts ids, indents by four, and hashes and indexes each fixture", () => {
    const path = "state_tests/for_shanghai/shanghai/eip1_a/store/store.json";
    const file = project.json(`fixtures-out/${path}`);
    const ids = ["10", "1", "2"].map(
      (n) => `tests/shanghai/eip1_a/test_store.test.ts::test_store[fork_Shanghai-state_test-n_${n}]`,
    );
    expect(Object.keys(file)).toEqual(ids);
    expect(project.contents("fixtures-out")[path]).toBe(`${JSON.stringify(file, undefined, 4)}\n`);
    const [id = ""] = ids;
    const hash = fixtureHash(file[id]);
    expect(file[id]._info).toMatchObject({ hash, url: "tests/shanghai/eip1_a/test_store.test.ts#L2" });
    const index = project.json("fixtures-out/.meta/index.json");
    expect(index).toMatchObject({ test_count: 11, forks: ["ParisToShanghaiAtTime15k", "Shanghai"] });
    expect(index.test_cases).toContainEqual({
      id,
      json_path: path,
      fixture_hash: hash,
      fork: "Shanghai",
      format: "state_test",
    });
  });

  test("gives the root hash of the tree of files", () => {
    const digest = (parts: Buffer[]) => createHash("sha256").update(Buffer.concat(parts)).digest();
    const hashOf = (path: string): Buffer =>
      digest(
        path.endsWith(".json")
          ? Object.values<{ _info: { hash: string } }>(project.json(path)).map(({ _info }) =>
              Buffer.from(_info.hash.slice(2), "hex"),
            )
          : readdirSync(project.path(path))
              .sort()
              .filter((name) => name !== ".meta")
              .map((name) => hashOf(`${path}/${name}`)),
      );
    expect(project.json("fixtures-out/.meta/index.json").root_hash).toBe(`0x${hashOf("fixtures-out").toString("hex")}`);
  });

  test("that matches nothing fails, and leaves the output alone", async () => {
    const before = project.contents("fixtures-out");
    const { status, stderr, lastLine } = await project.run("fill --fork Shanghai -k nowhere");
    expect([status, lastLine]).toEqual([1, "0 passed, 0 failed, 0 skipped"]);
    expect(stderr).toContain("no test matched");
    expect(project.contents("fixtures-out")).toEqual(before);
  });

  test("lists what -k and -m select", async () => {
    const { stdout } = await project.run(
      "fill --from Paris --until Shanghai --collect-only -k",
      "N_1 and not n_10",
      "-m",
      "state_test",
    );
    expect(stdout.replaceAll("tests/shanghai/eip1_a/test_store.test.ts::", "")).toBe(
      "test_store[fork_Paris-state_test-n_1]\ntest_store[fork_Shanghai-state_test-n_1]\n2 fixtures collected\n",
    );
  });

  test("takes a chain id, a gas limit, a file for each case and an archive", async () => {
    const flags = "--chain-id 7 --block-gas-limit 0x1000000 --single-fixture-per-file --output out.tar.gz";
    await project.run(`fill --fork Shanghai -m state_test ${flags}`);
    const names: string[] = [];
    await list({ file: project.path("out.tar.gz"), onReadEntry: ({ path }) => names.push(path) });
    const files = ["1", "10", "2"].map((n) => `state_tests/for_shanghai/shanghai/eip1_a/store/store__n_${n}.json`);
    expect(names).toEqual([".meta/index.json", ...files].map((name) => `fixtures/${name}`));
    expect(Object.values(project.json(`out/${files[0]}`))).toMatchObject([
      { config: { chainid: "0x07" }, env: { currentGasLimit: "0x01000000" } },
    ]);
  });
});

test("a config file's fork, opcode and defaults reach every worker", async () => {
  const source = `stateTest("double").validFrom("Draft").define(${storing("Op.DOUBLE(21)", 42)});`;
  const project = new Sandbox({
    "evmfill.config.ts": `import { defineConfig, defineEip, defineFork } from "evmfill";
      const execute = ([x]: readonly bigint[]) => [x * 2n];
      const eip = defineEip(9999, { opcodes: [{ name: "DOUBLE", byte: 0x0c, pops: 1, pushes: 1, gas: 3, execute }] });
      defineFork("Draft", { parent: "Shanghai", eips: [eip] });
      export default defineConfig({ forks: ["Draft"], fillerPath: "spec", sourceUrl: "https://example.org/" });`,
    "spec/a.test.ts": source,
    "spec/b.test.ts": source,
  });
  expect((await project.run("fill -n 2 -m state_test")).lastLine).toBe("2 passed, 0 failed, 0 skipped");
  expect(Object.values(project.json("fixtures-out/state_tests/for_draft/b/double.json"))).toMatchObject([
    { _info: { url: "https://example.org/spec/b.test.ts#L2" } },
  ]);
});

test.each([
  ["fill --fork Prage", 2, /unknown fork "Prage". Did you mean "Prague"\? Known forks: Frontier/],
  ["fill --shard 4/3", 2, /I from 1 to N/],
  ["fill nowhere", 1, /^error: nowhere: no such file or folder\n$/],
  ["fill --output tests --clean", 1, /is not fixture output \(it has no \.meta\/index\.json\)/],
])("%s is refused", async (commandLine, status, message) => {
  expect(await new Sandbox(SUITE).run(commandLine)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
