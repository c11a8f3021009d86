/** The commands on the newest long-term release of Node, which the npm package `node` ships. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../packages/support/index.js";
import { run, scratch, tallyOf } from "./support.js";

const NEWEST_LTS = "26.10.0";

it(`Node ${NEWEST_LTS} fills the same fixtures, and consumes them`, () => {
  const folder = scratch();
  const install = run("npm", [
    "install",
    "--prefix",
    folder,
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    `node@${NEWEST_LTS}`,
  ]);
  expect(install.status, install.stderr).toBe(0);
  const newest = join(folder, "node_modules/.bin/node");
  expect(run(newest, ["--version"]).stdout).toBe(`v${NEWEST_LTS}\n`);

  const succeed = (node: string, command: string, ...args: string[]) => {
    const outcome = run(node, [packagePath(`bin/${command}.js`), ...args]);
    expect(outcome.stderr).not.toMatch(/(Deprecation|Experimental)Warning/);
    const { passed, failed } = tallyOf(outcome);
    expect({ failed, hasRun: passed >= 10 }).toEqual({ failed: 0, hasRun: true });
  };
  const [rootHash, ownRootHash] = [newest, process.execPath].map((node, index) => {
    const output = join(folder, `fixtures-${index}`);
    succeed(node, "fill", "--fork", "Osaka", "--shard", "1/100", "--output", output);
    return JSON.parse(readFileSync(join(output, ".meta/index.json"), "utf8")).root_hash;
  });
  expect(rootHash).toBe(ownRootHash);
  for (const flags of [[], ["--bin", "geth", "--bin", "ethereumjs"]]) {
    succeed(newest, "consume", "direct", "--input", join(folder, "fixtures-0"), ...flags);
  }
});
