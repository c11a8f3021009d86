import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../support/index.js";

it("refuses each wrong name or argument at compile time, and nothing else", () => {
  const folder = join(import.meta.dirname, "testdata/types");
  const tsc = packagePath("node_modules/typescript/bin/tsc");
  const { stdout } = spawnSync(process.execPath, [tsc, "-p", folder, "--pretty", "false"], { encoding: "utf8" });
  const refused = new Set([...stdout.matchAll(/mistakes\.ts\((\d+),/g)].map((match) => Number(match[1])));
  const lines = readFileSync(join(folder, "mistakes.ts"), "utf8").split("\n");
  const wrong = lines.flatMap((line, index) => (line.endsWith("// wrong") ? [index + 1] : []));
  expect(wrong.length).toBeGreaterThan(10);
  expect([...refused], stdout).toEqual(wrong);
});
