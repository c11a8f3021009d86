/** The interface for EIPs: that a user can write real ones with it, and that the built-in drafts meet their tests. */
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { findFixtureFiles, readFixtureFile } from "../packages/fixtures/index.js";
import { DRAFTS } from "../packages/forks/index.js";
import { packagePath } from "../packages/support/index.js";
import { clientPath, run, scratch, tallyOf, typeErrorsOf } from "./support.js";

function fill(cwd: string, ...args: string[]): string {
  const output = join(scratch(), "fixtures");
  const outcome = run("fill", [...args, "-n", "1", "--output", output], { cwd });
  expect(tallyOf(outcome).failed).toBe(0);
  expect(outcome.stdout + outcome.stderr).not.toMatch(/WARN|warning/);
  return output;
}

function passedBy(cwd: string, ...args: string[]): number {
  const { passed, failed } = tallyOf(run("consume", [...args, "-n", "1"], { cwd }));
  expect(failed).toBe(0);
  expect(passed).toBeGreaterThan(0);
  return passed;
}

function rewrite(path: string, change: (text: string) => string): void {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

/** By fixture: the encoding of each block, each payload with its versions, and each transaction with its outcome. */
function consensusData(folder: string): Record<string, unknown> {
  const entries = findFixtureFiles(folder).flatMap(({ path }) =>
    Array.from(readFixtureFile(path), (entry) => {
      const { blocks, engineNewPayloads, lastblockhash, post, result, txbytes } = Object(entry.parse());
      const cases = Object.values<{ hash: string; txbytes: string }[]>(post ?? {}).flat();
      const outcomes = cases.map((each) => [each.hash, each.txbytes]);
      const rlps = blocks?.map((block: { rlp: string }) => block.rlp);
      return [entry.id, { rlps, engineNewPayloads, lastblockhash, outcomes, result, txbytes }];
    }),
  );
  return Object.fromEntries(entries);
}

function projectOfCopies(): string {
  const root = scratch();
  cpSync(packagePath("checks/testdata/copies"), root, { recursive: true });
  return root;
}

describe("a user's copy of a built-in EIP", () => {
  it("has the right types", () => expect(typeErrorsOf(projectOfCopies())).toBe(""));

  it.each([
    ["Shanghai", "tests/shanghai/eip4895_withdrawals"],
    ["Prague", "tests/prague/eip7702_set_code"],
    ["Amsterdam", "tests/amsterdam/eip7843_slotnum"],
  ])("fills the same blocks, and geth passes them as %s", (fork, tests) => {
    const root = projectOfCopies();
    cpSync(packagePath("tests"), join(root, "tests"), { recursive: true });
    // The tests import libraries of their own.
    symlinkSync(packagePath("node_modules"), join(root, "node_modules"));
    // A copy has another number, so the tests name its fork in place of the EIP.
    const names = new RegExp(`"(${fork}|EIP${/eip(\d+)/.exec(tests)?.[1]})"`, "g");
    for (const name of readdirSync(join(root, tests)).filter((each) => each.endsWith(".ts"))) {
      rewrite(join(root, tests, name), (text) => text.replace(names, `"Own${fork}"`));
    }
    const own = fill(root, tests, "--fork", `Own${fork}`, "-m", "not slow");
    passedBy(root, "direct", "--input", own);
    expect(run("evmfill", ["check", own], { cwd: root })).toMatchObject({ status: 0 });

    for (const { path } of findFixtureFiles(own)) rewrite(path, (text) => text.replaceAll(`Own${fork}`, fork));
    const builtin = fill(packagePath(), tests, "--fork", fork, "-m", "not slow");
    expect(consensusData(own)).toEqual(consensusData(builtin));
    const onGeth = (folder: string) => passedBy(packagePath(), "direct", "--input", folder, "--bin", clientPath("evm"));
    expect(onGeth(own)).toBe(onGeth(builtin));
  });
});

describe("the built-in drafts", () => {
  const numbers = DRAFTS.map(({ number }) => number);
  const all = ["Amsterdam", ...numbers].join("+");
  const folders = readdirSync(packagePath("tests/drafts"));

  it("each have tests, which name the revision that the draft follows and hold with it alone", () => {
    for (const { number, draftRevision } of DRAFTS) {
      const folder = folders.find((name) => name.startsWith(`eip${number}_`));
      expect(readFileSync(packagePath(`tests/drafts/${folder}/spec.ts`), "utf8")).toContain(draftRevision);
    }
    const output = fill(
      packagePath(),
      "tests/drafts",
      "--fork",
      numbers.map((number) => `Amsterdam+EIP${number}`).join(),
    );
    const index = readFileSync(join(output, ".meta/index.json"), "utf8");
    expect(numbers.filter((number) => !index.includes(`tests/drafts/eip${number}_`))).toEqual([]);
  });

  it("fill together into fixtures that are sound, say that they are unchecked, and kill every mutant", () => {
    const output = fill(packagePath(), "tests/drafts", "--fork", all);
    const [entry] = readFixtureFile(findFixtureFiles(output)[0]?.path ?? "");
    const revisions = Object.fromEntries(DRAFTS.map(({ name, draftRevision }) => [name, draftRevision]));
    expect(entry?.parse()).toMatchObject({ _info: { metadata: { unchecked_drafts: revisions } } });
    expect(run("evmfill", ["check", output])).toMatchObject({ status: 0 });
    passedBy(packagePath(), "direct", "--input", output);
    passedBy(packagePath(), "engine", "--input", output, "--bin", "builtin");
    const mutate = run("evmfill", ["mutate", "--input", output, "--fork", all, "--eip", numbers.join(), "-n", "1"]);
    expect(mutate.stdout, mutate.stderr).toMatch(/\b[1-9]\d+ killed, 0 survived/);
    expect(mutate.status).toBe(0);
  });
});
