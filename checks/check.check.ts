import { describe, expect, it } from "vitest";
import { corpus, filledSuite, run } from "./support.js";

function check(folder: string): string {
  const { status, stdout } = run("evmfill", ["check", folder]);
  expect(status, stdout.slice(0, 4000)).toBe(0);
  expect(stdout).not.toContain("Not decoded");
  return stdout;
}

describe("evmfill check", () => {
  it.each([
    ["state", 23_977],
    ["blockchain", 5_411],
  ])("passes the corpus set %s", (set, count) => {
    expect(check(corpus(set))).toContain(`\n${count} sound fixtures, 0 faults`);
  });

  it.each(["Prague", "Amsterdam"])("passes our suite on %s, with its index", (fork) => {
    expect(check(filledSuite(fork))).toMatch(/Index: checked\n\d{4,} sound fixtures, 0 faults/);
  });
});
