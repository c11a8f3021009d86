import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { StateFixture } from "../../fixtures/index.js";
import { packagePath } from "../../support/index.js";
import { allocFromJson, ZERO_ADDRESS } from "../../types/index.js";
import { edited, samples, testdata, Workspace } from "../testdata/workspace.js";
import { runStateCase } from "./state-case.js";

const fixtureOf = (name: string) =>
  Object.values(JSON.parse(readFileSync(testdata(`hand-written/${name}.json`), "utf8")))[0] as StateFixture;

describe("a hand-written state test", () => {
  it("gets geth's verdict from `consume direct`, and a wrong receipt fails", () => {
    expect(new Workspace().consume("direct -n 1 --input", testdata("hand-written")).outcomes()).toEqual({
      "old-exception-name": "passed",
      "one-unknown-fork[London-d0g0v0]": "passed",
      "one-unknown-fork[NextFork-d0g0v0]": expect.stringMatching(/^failed: unknown fork "NextFork"/),
      "sender-only": "passed",
      transfer_with_a_wrong_receipt: "failed: receipt.status: is false, but execution gives true",
    });
  });

  it("fails only the case of an unknown fork in `evmfill statetest`", () => {
    const args = [packagePath("bin/evmfill.js"), "statetest", testdata("hand-written/one-unknown-fork.json")];
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { fork: "London", pass: true },
      { fork: "NextFork", pass: false },
    ]);
  });

  it("warns of an old exception name, and fails a wrong one of today's", () => {
    const fixture = fixtureOf("old-exception-name");
    expect(runStateCase(fixture, "London", 0).warning).toContain("expected TR_NoFunds");
    const wrong = edited(fixture, "TR_NoFunds", "TransactionException.NONCE_IS_MAX");
    expect(runStateCase(wrong, "London", 0).pass).toBe(false);
  });

  it("fails a sender that does not own the key", () => {
    const fixture = fixtureOf("one-unknown-fork");
    fixture.transaction.sender = ZERO_ADDRESS;
    expect(runStateCase(fixture, "London", 0).error).toContain(`transaction.sender: is ${ZERO_ADDRESS}`);
  });

  it("has its storage read as hex, with or without 0x", () => {
    const alloc = allocFromJson({ [ZERO_ADDRESS]: { storage: { "10": "22", ff: "0x01" } } }, "pre");
    expect([...(alloc.get(ZERO_ADDRESS)?.storage ?? [])]).toEqual([
      [0x10n, 0x22n],
      [0xffn, 1n],
    ]);
  });
});

it("`outcomeOnly` leaves out what no client compares, so that it kills no mutant", () => {
  expect(runStateCase(fixtureOf("wrong-receipt"), "Prague", 0, { outcomeOnly: true }).pass).toBe(true);
});

it("`consume engine --bin builtin` runs engine fixtures", () => {
  const engine = samples("engine");
  const wrong = edited(engine.load, '"newPayloadVersion":"2"', '"newPayloadVersion":"3"');
  const space = new Workspace({ "a.json": { ...engine, wrong } });
  expect(space.consume("engine --bin builtin -n 1 --input a.json").outcomes()).toEqual({
    load: "passed",
    rejected: "passed",
    wrong: "failed: the error code of payload 1 is -38005, expected none",
  });
});
