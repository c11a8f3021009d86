/**
 * The promises to earlier releases. Each folder of testdata/releases holds a project written for one, and what that
 * release stored from it. Never change those files.
 */
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findFixtureFiles, readFixtureFile } from "../packages/fixtures/index.js";
import { packagePath } from "../packages/support/index.js";
import { run, scratch, tallyOf, typeErrorsOf } from "./support.js";

const RELEASES = packagePath("checks/testdata/releases");

interface Release {
  /** The flags that fill the project, and how many fixtures they gave. */
  readonly fill: string[];
  readonly filled: number;
}

interface Results {
  readonly post?: Record<string, { hash: string; logs: string; txbytes: string }[]>;
  readonly blocks?: { rlp: string }[];
  readonly engineNewPayloads?: { params: unknown }[];
  readonly txbytes?: string;
  readonly preHash?: string;
}

/** What a fixture says of the protocol, without the layout that formats may change. A group's genesis is layout. */
function resultsIn(folder: string): Record<string, unknown> {
  const results: Record<string, unknown> = {};
  for (const { path } of findFixtureFiles(folder)) {
    for (const entry of readFixtureFile(path)) {
      const { post, blocks, engineNewPayloads, txbytes, preHash } = entry.parse() as Results;
      results[entry.id] = preHash
        ? engineNewPayloads?.length
        : [
            Object.values(post ?? {}).flatMap((cases) => cases.map(({ hash, logs, txbytes }) => [hash, logs, txbytes])),
            blocks?.map(({ rlp }) => rlp),
            engineNewPayloads?.map(({ params }) => params),
            txbytes,
          ];
    }
  }
  return results;
}

describe.each(readdirSync(RELEASES))("release %s", (version) => {
  const stored = (name: string) => join(RELEASES, version, name);
  const release = JSON.parse(readFileSync(stored("release.json"), "utf8")) as Release;
  const cwd = scratch();
  cpSync(stored("project"), cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  const inProject = (command: string, ...args: string[]) => {
    const outcome = run(command, args, { cwd });
    expect(outcome.status, outcome.stdout + outcome.stderr).toBe(0);
    return outcome;
  };

  test("its shards merge, and their fixtures pass check and the VM", () => {
    inProject("evmfill", "merge", stored("shard-1.tar.gz"), stored("shard-2.tar.gz"), "--output", "merged");
    inProject("evmfill", "check", "merged");
    const { passed, skipped } = tallyOf(
      inProject("consume", "direct", "--input", "merged", "--fork", "Prague,Amsterdam"),
    );
    expect(passed).toBeGreaterThan(30);
    expect(skipped).toBe(0);
  });

  test("its tests and fillers fill, to the same roots and blocks", () => {
    expect(tallyOf(inProject("fill", ...release.fill))).toEqual({ passed: release.filled, failed: 0, skipped: 0 });
    const earlier = resultsIn(join(cwd, "merged"));
    expect(Object.keys(earlier).length).toBeGreaterThan(50);
    expect(resultsIn(join(cwd, "fixtures-out"))).toMatchObject(earlier);
  });

  test("its tests pass the type checker", () => {
    expect(typeErrorsOf(cwd)).toBe("");
  });

  test("its report of gas limits applies", () => {
    const { stdout } = inProject("evmfill", "apply-gas-limits", "--input", stored("gas-limits.json"), "--dry-run");
    expect(stdout).toContain("taggedFiller.json: to change: 20,000,000 -> 200,000");
  });
});
