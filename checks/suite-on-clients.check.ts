/** Our suite on clients' test runners: every case passes, but for the faults that a client's list names. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type { RunReport } from "../packages/consume/index.js";
import { allForks } from "../packages/forks/index.js";
import { filled, filledSuite, oneIn, run, sampleOfFiles, scratch, tallyOf } from "./support.js";

const ENGINE = "blockchain_test_engine";

/** Gives the results of the cases that the client can run. */
function expectToPass(client: string, input: string, ...flags: string[]): RunReport["results"] {
  const path = join(scratch(), "report.json");
  expect(
    tallyOf(run("consume", ["direct", "--input", input, "--bin", client, "--json", path, "--timeout", "600", ...flags]))
      .failed,
  ).toBe(0);
  const { results }: RunReport = JSON.parse(readFileSync(path, "utf8"));
  const passed = results.filter(({ status }) => status === "passed");
  const doubtful = passed.filter(({ expectedFailure, reasonNotCompared }) => {
    // The specification does not say why it cannot parse a transaction.
    return expectedFailure !== undefined || (reasonNotCompared && client !== "eels");
  });
  expect(doubtful.map(({ id, warning }) => `${id}: ${warning ?? "passes, though it is listed"}`)).toEqual([]);
  return results.filter(({ status, expectedFailure }) => status === "passed" || expectedFailure !== undefined);
}

/** geth leaves nothing out, so each fixture of the index must have its result. */
function expectGethToPass(folder: string, formats: string[], ...flags: string[]): void {
  const index: { id: string; format: string }[] = JSON.parse(
    readFileSync(join(folder, ".meta/index.json"), "utf8"),
  ).test_cases;
  const results = expectToPass("geth", folder, ...flags);
  expect(results).toHaveLength(index.filter(({ format }) => formats.includes(format)).length);
}

describe("geth passes, with reasons compared,", { timeout: 0 }, () => {
  const formats = ["state_test", "blockchain_test", ENGINE];

  it("Prague's state and blockchain fixtures", () =>
    expectGethToPass(filledSuite("Prague"), formats.slice(0, 2), "-k", `not ${ENGINE}`));

  it("Osaka's state, blockchain and engine fixtures", () => expectGethToPass(filledSuite("Osaka"), formats));

  it("Amsterdam's engine fixtures", () => expectGethToPass(filledSuite("Amsterdam", ENGINE), [ENGINE]));

  it("a share of every other fork", () => {
    const forks = allForks().filter((fork) => !fork.equals("Prague") && !fork.equals("Osaka"));
    const quick = oneIn(120) > 1 ? ["-m", "not slow"] : [];
    expectGethToPass(filled("--fork", forks.join(), "--shard", `1/${oneIn(120)}`, ...quick), formats);
  });
});

describe.each(["Prague", "Osaka"])("%s passes", { timeout: 0 }, (fork) => {
  it("on revme", () => {
    expect(expectToPass("revme", filledSuite(fork)).length).toBeGreaterThan(4000);
  });

  it.each([
    ["ethereumjs", "", 24],
    ["eels", "state_tests", 16],
  ])("on %s, in a sample of its files", (client, folder, usual) => {
    expect(expectToPass(client, sampleOfFiles(join(filledSuite(fork), folder), usual)).length).toBeGreaterThan(100);
  });
});
