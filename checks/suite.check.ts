/** Our own suite: that geth would have filled it the same and that it catches wrong rules. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { getFork } from "../packages/forks/index.js";
import { clientPath, filled, filledSuite, oneIn, run } from "./support.js";

interface IndexEntry {
  id: string;
  fixture_hash: string;
  format: string;
}

function indexOf(folder: string): IndexEntry[] {
  return JSON.parse(readFileSync(join(folder, ".meta/index.json"), "utf8")).test_cases;
}

it("Prague has at least 5,000 fixtures, from at least 250 test functions", () => {
  const entries = indexOf(filledSuite("Prague"));
  expect(entries.length).toBeGreaterThanOrEqual(5_000);
  expect(new Set(entries.map(({ id }) => id.split("[")[0])).size).toBeGreaterThanOrEqual(250);
});

it("Amsterdam's EIPs have at least 3,000 chains, no two alike, from at least 300 test functions", {
  timeout: 0,
}, () => {
  const entries = indexOf(filledSuite("Amsterdam", "blockchain_test_engine")).filter(({ id }) =>
    id.startsWith("tests/amsterdam/"),
  );
  expect(entries.length).toBeGreaterThanOrEqual(3_000);
  expect(new Set(entries.map(({ id }) => id.split("[")[0])).size).toBeGreaterThanOrEqual(300);
  const lastWithHash = new Map(entries.map(({ id, fixture_hash }) => [fixture_hash, id]));
  const twins = entries.map(({ id, fixture_hash }) => [id, lastWithHash.get(fixture_hash)]);
  expect(twins.filter(([id, twin]) => id !== twin)).toEqual([]);
});

it("no checklist of an Osaka or Amsterdam EIP has a missing item", () => {
  const eips = ["Osaka", "Amsterdam"].flatMap((fork) => getFork(fork).newEips());
  const { status, stdout } = run("evmfill", ["checklist", "--missing", "--eip", eips.join()]);
  expect(stdout.trim().split("\n")).toEqual(eips.map((eip) => expect.stringMatching(`^EIP-${eip}: .*, 0 missing$`)));
  expect(status).toBe(0);
});

describe("a fill through an external tool gives the same hashes", { timeout: 0 }, () => {
  function expectSameHashes(tool: "evm" | "eels", ...selection: string[]): void {
    const hashes = (...flags: string[]) =>
      indexOf(filled(...selection, ...flags)).map(({ id, fixture_hash }) => `${id} ${fixture_hash}`);
    const ours = hashes();
    expect(ours.length).toBeGreaterThan(10);
    expect(hashes("--evm-bin", clientPath(tool))).toEqual(ours);
  }

  /** Each transition starts a process, so a run takes one shard. `EVMFILL_SAMPLE=1` takes the whole suite. */
  it.each([
    ["Homestead", 60],
    ["Prague", 150],
    ["Amsterdam", 250],
  ])("geth on %s", (fork, usual) =>
    expectSameHashes("evm", "--fork", fork, "--shard", `1/${oneIn(usual)}`, "-m", "not slow"),
  );

  // Its process takes over a second to start.
  it("the Python specification on Prague, for each type of transaction", () =>
    expectSameHashes("eels", "tests/istanbul/eip1344_chainid/chainid.test.ts::chainid", "--fork", "Prague"));
});

describe("mutation", () => {
  const mutate = (input: string, ...flags: string[]) => run("evmfill", ["mutate", "--input", input, ...flags]);

  it.each(oneIn(2) === 1 ? ["Prague", "Osaka"] : ["Prague"])("leaves no observable survivor on %s", (fork) => {
    const { status, stdout } = mutate(filledSuite(fork), "--fork", fork);
    expect(stdout).toMatch(/\n\d{3} killed, 0 survived\n$/);
    expect(status).toBe(0);
  });

  it("lets an EIP's mutants survive once its tests are deleted", () => {
    const paths = oneIn(2) === 1 ? [] : ["tests/osaka/eip7918_blob_reserve_price", "tests/cancun/eip7516_blobbasefee"];
    const outcome = (...flags: string[]) =>
      run("evmfill", ["mutate", ...paths, "--fork", "Osaka", "--eip", "7918", ...flags]).stdout;
    expect(outcome("-k", "eip7918")).toMatch(/\n2 killed, 0 survived\n$/);
    expect(outcome("-k", "not eip7918", "-m", "not slow")).toMatch(
      /Survivors of EIP7918:[\s\S]*\n0 killed, 2 survived\n$/,
    );
  });
});
