import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { packagePath, readTextFile } from "../../support/index.js";

const folder = mkdtempSync(join(tmpdir(), "evmfill-fe-tests-"));
afterAll(() => rmSync(folder, { recursive: true }));

const FAULTY = `
#[test] fn fails() { assert!(false, "not so") }
#[test] fn mistyped() { let x: u8 = true }
#[test(should_revert)] fn succeeds() {}
#[test(should_revert, panic = 0x12)] fn other_panic() { assert!(false) }
#[test(should_revert)] fn exhausts() { exhaust() }
fn exhaust() { exhaust() }`;

it("fills each #[test] of a Fe file, on the forks that have its opcodes", () => {
  writeFileSync(join(folder, "a.fe"), readTextFile(packagePath("packages/fill/contracts/testdata/tests.fe")) + FAULTY);
  const args = ["a.fe", "--fork", "Berlin,London", "-m", "state_test", "-n", "1"];
  const { stdout, stderr } = spawnSync(process.execPath, [packagePath("bin/fill.js"), ...args], {
    cwd: folder,
    encoding: "utf8",
  });
  for (const text of [
    'Error("not so")',
    "expected `u8`, found `bool`",
    "a.fe::succeeds",
    "got Panic(0x1)",
    "the test should revert, but it failed",
    "5 passed, 9 failed",
  ]) {
    expect(stdout + stderr).toContain(text);
  }
});
