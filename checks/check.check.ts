import { describe, expect, it } from "vitest";
import { corpus, oneIn, run, sampleOfFiles, scratch } from "./support.js";

function check(folder: string): string {
  const { status, stdout } = run("evmfill", ["check", folder]);
  expect(status, stdout.slice(0, 4000)).toBe(0);
  expect(stdout).not.toContain("Not decoded");
  return stdout;
}

describe("evmfill check", () => {
  it.each(["state", "blockchain"])("passes the corpus set %s", (set) => {
    expect(check(sampleOfFiles(corpus(set), 8))).toMatch(/\n\d{3,} sound fixtures, 0 faults/);
  });

  it.each(["Prague", "Amsterdam"])("passes our suite on %s, with its index", (fork) => {
    const output = scratch();
    expect(run("fill", ["--fork", fork, "--shard", `1/${oneIn(32)}`, "--output", output]).status).toBe(0);
    expect(check(output)).toMatch(/Index: checked\n\d{3,} sound fixtures, 0 faults/);
  });
});
