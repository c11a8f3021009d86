/** `consume sync` between two geth nodes. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import type { SyncFixture } from "../packages/fixtures/index.js";
import { lazy } from "../packages/support/index.js";
import { ZERO_HASH } from "../packages/types/index.js";
import { clientPath, run, sampleOf, scratch, tallyOf } from "./support.js";

const suite = lazy(() => {
  const output = join(scratch(), "fixtures");
  const forks = "CancunToPragueAtTime15k,Osaka,Amsterdam";
  const { passed, failed } = tallyOf(run("fill", ["--fork", forks, "-m", "blockchain_test_sync", "--output", output]));
  expect(failed).toBe(0);
  return { output, count: passed };
});

/** Runs the fixture whose block holds a deposit, after a change. Gives what the command printed. */
function failureOf(change: (fixture: SyncFixture) => void, ...flags: string[]): string {
  const all = [...sampleOf<SyncFixture>(suite().output, 1)];
  const { fixture } = all.find(({ id }) => id.includes("deposits.test.ts::in_order")) as (typeof all)[number];
  change(fixture);
  const input = join(scratch(), "changed.json");
  writeFileSync(input, JSON.stringify({ changed: fixture }));
  const { stdout, status } = run("consume", ["sync", "--input", input, ...flags]);
  expect(status, stdout).toBe(1);
  return stdout;
}

it("the suite's sync fixtures pass check, and a second node syncs to each", () => {
  const { output, count } = suite();
  expect(count).toBeGreaterThanOrEqual(8);
  expect(run("evmfill", ["check", output]).stdout).toContain(`${count} sound fixtures, 0 faults`);
  expect(tallyOf(run("consume", ["sync", "--input", output]))).toEqual({ passed: count, failed: 0, skipped: 0 });
});

it.each<[string, (fixture: SyncFixture) => void]>([
  [
    "syncPayload should give VALID",
    ({ syncPayload }) => Object.assign(syncPayload.params[0], { stateRoot: ZERO_HASH }),
  ],
  ["syncPayload.params[0].parentHash: is", (fixture) => Object.assign(fixture, { lastblockhash: ZERO_HASH })],
  ["balance", ({ postState = {} }) => Object.assign(Object.values(postState)[0] ?? {}, { balance: "0x0123" })],
])("a changed fixture fails: %s", (message, change) => {
  expect(failureOf(change)).toContain(message);
});

it("a second node that executes the fetched blocks otherwise fails", () => {
  // The node that dials looks for deposits at another address, which neither its genesis nor its handshake shows.
  const wrapper = join(scratch(), "geth");
  const edit = `s/"depositContractAddress":"0x0/"depositContractAddress":"0x1/`;
  const script = `grep -qs "NoDial = false" node.toml && sed -i '${edit}' genesis.json\nexec "${clientPath("geth")}" "$@"`;
  writeFileSync(wrapper, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  expect(failureOf(() => {}, "--bin", wrapper)).toContain(
    "the second node: the fork choice of syncPayload gave INVALID",
  );
});
