/** Pre-allocation groups in each layout that EEST has had. */
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { filesBelow, GROUPS_PATH, groupGenesis } from "../packages/fixtures/index.js";
import { lazy, packagePath } from "../packages/support/index.js";
import { EMPTY_LIST_HASH } from "../packages/types/index.js";
import { run, scratch, tallyOf } from "./support.js";

const ONLY = ["--fork", "Prague", "-k", "tests/writing_tests"];

function made(command: string, ...args: string[]): string {
  const output = join(scratch(), "fixtures");
  const { status, stdout, stderr } = run(command, [...args, "--output", output]);
  expect(status, stdout + stderr).toBe(0);
  return output;
}

function editGroups(folder: string, edit: (group: ReturnType<typeof JSON.parse>) => object): string {
  for (const path of filesBelow(join(folder, GROUPS_PATH)).map((name) => join(folder, GROUPS_PATH, name))) {
    writeFileSync(path, JSON.stringify(edit(JSON.parse(readFileSync(path, "utf8")))));
  }
  return folder;
}

/** Our first release wrote EEST's layout of May 2026. Only its engine_x fixtures of Prague are kept. */
function may(): string {
  const shards = [1, 2].map((i) => packagePath(`checks/testdata/releases/0.1.0/shard-${i}.tar.gz`));
  const folder = made("evmfill", "merge", ...shards);
  for (const path of filesBelow(folder)) {
    if (!path.startsWith(GROUPS_PATH) && !path.startsWith("blockchain_tests_engine_x/for_prague/"))
      rmSync(join(folder, path));
  }
  return folder;
}

/** v5 has no chain id, a fuller environment, and the header and counts beside it. */
function v5(): string {
  return editGroups(may(), (group) => {
    const { testIds, environment, network, pre } = group;
    if (network !== "Prague") return group;
    return {
      testIds,
      environment: { ...environment, parentUncleHash: EMPTY_LIST_HASH, blockHashes: {}, ommers: [] },
      network,
      pre,
      preAccountCount: Object.keys(pre).length,
      testCount: testIds.length,
      genesis: groupGenesis(group, { network, preHash: "0x" }).header,
    };
  });
}

const current = () =>
  made(
    "fill",
    "tests/shanghai/eip4895_withdrawals",
    "--fork",
    "Prague",
    "-k",
    "add_up or runs_no_code",
    "--generate-pre-alloc-groups",
  );

describe.each([
  ["v5", v5, ONLY],
  ["May", may, ONLY],
  ["current", current, []],
])("groups in the %s layout", (_, make, flags) => {
  const folder = lazy(make);
  const consume = (bin: string) => run("consume", ["engine", "--input", folder(), "--bin", bin, "-n", "1", ...flags]);

  it("pass check", () => {
    const { stdout } = run("evmfill", ["check", folder()]);
    expect(stdout).toMatch(/^Decoded.*\nGroup files: [1-9].*\n[1-9]\d* sound fixtures, 0 faults\n$/);
  });

  it.each(["geth", "builtin"])("pass consume engine on %s", (bin) => {
    const { passed, failed, skipped } = tallyOf(consume(bin));
    expect({ failed, skipped }).toEqual({ failed: 0, skipped: 0 });
    expect(passed).toBeGreaterThan(1);
  });

  it("fail once an account is added", () => {
    const account = { nonce: "0x01", balance: "0x00", code: "0x", storage: {} };
    editGroups(folder(), (group) => ({ ...group, pre: { ...group.pre, [`0x${"12".repeat(20)}`]: account } }));
    expect(consume("builtin").stdout).toMatch(/\n0 passed, [1-9]\d* failed/);
  });
});
