/** Today's runners, played by a script that takes the flags and prints the output that their sources do. */
import { expect, test } from "vitest";
import { edited, samples, testdata, Workspace } from "../testdata/workspace.js";

const [state, chain, engine] = [samples("state"), samples("blockchain"), samples("engine")];
const EEST_ID = "tests/cancun/test_a.py::test_good[fork_Shanghai-a/b]";

function consume(bin: string, cases: object) {
  const script = (name: string) =>
    `#!/bin/sh\nexec "${process.execPath}" "${testdata("fake-runner.mjs")}" ${name} "$@"\n`;
  const space = new Workspace({ "a.json": cases, [bin]: script(bin), enginetest: script("enginetest") });
  return space.consume(`direct --input a.json --bin ./${bin} --max-traces 0 -n 1`);
}

test.each([
  [
    "besu",
    "besu",
    "intrinsic gas cost 21000 exceeds gas limit 20999",
    "transaction nonce 0 below sender account nonce 1",
  ],
  ["nethtest", "nethtest", "intrinsic gas too low", "nonce too low"],
  ["erigon", "erigon", "intrinsic gas too low: have 20999, want 21000", "nonce too low"],
  ["reth", "reth", "call gas cost (21000) exceeds the gas limit (20999)", "nonce 0 too low, expected 1"],
  [
    "ethrex",
    "blocktest",
    "Transaction gas limit lower than the minimum gas cost to execute",
    "Nonce mismatch: expected 1",
  ],
])("%s runs blockchain and engine fixtures, and its reasons are compared", (client, bin, right, wrong) => {
  const formats = Object.entries({ block: chain, payload: engine });
  const casesOf = (kind: string, { load, rejected }: typeof chain | typeof engine) =>
    [
      [`${EEST_ID}${kind}`, load, "passed"],
      [`${kind} bad`, load, "failed: wrong root"],
      [`${kind} says ${right}`, rejected, "passed"],
      [
        `${kind} says ${wrong}`,
        rejected,
        expect.stringMatching(/^failed: .* but was rejected as .*NONCE_MISMATCH_TOO_LOW/),
      ],
      [
        `${kind} accepted`,
        rejected,
        expect.stringMatching(/^failed: \w+ 1 should be rejected as .*, but was accepted$/),
      ],
      [`${kind} says no`, load, `failed: ${kind} 1 should be accepted, but was rejected: no`],
    ] as const;
  const cases = formats.flatMap(([kind, fixtures]) => casesOf(kind, fixtures));
  const run = consume(bin, Object.fromEntries(cases.map(([id, fixture]) => [id, fixture])));
  expect(run.outcomes()).toEqual(Object.fromEntries(cases.map(([id, , outcome]) => [id, outcome])));
  expect(run.report().clients[0]?.name).toBe(client);
  expect(run.stdout).not.toContain("not compared");
});

test("a payload's JSON-RPC error is compared by its code, and is no INVALID", () => {
  const refused = edited(engine.load, '"newPayloadVersion"', '"errorCode":"-32602","newPayloadVersion"');
  const cases = {
    "says -32602: a": refused,
    "says -38005: a": refused,
    valid: refused,
    "says -32602: b": engine.rejected,
  };
  expect(consume("reth", cases).outcomes()).toEqual({
    "says -32602: a": "passed",
    "says -38005: a": "failed: payload 1 should give error -32602, but gave -38005: a",
    valid: "failed: payload 1 should give error -32602, but gave VALID",
    "says -32602: b": expect.stringMatching(/^failed: payload 1 should give INVALID .* but gave error -32602: b$/),
  });
});

test.each(["besu", "nethtest", "erigon", "evmone"])("%s runs state fixtures, whatever their ids", (bin) => {
  const [twin, ours] = [EEST_ID.replace("test_a", "bad"), "tests/a.test.ts::good[x - y]"];
  expect(consume(bin, { [EEST_ID]: state.load, [twin]: state.load, [ours]: state.load }).outcomes()).toEqual({
    [EEST_ID]: "passed",
    [twin]: expect.stringMatching(/^failed: wrong root/),
    [ours]: "passed",
  });
});

test("Besu's silence on a transaction above the block's gas is a skip, and its reasons are compared", () => {
  const large = { ...state.rejected, env: { ...state.rejected.env, currentGasLimit: "0x01" } };
  const says = (message: string) => ({ [`says ${message}`]: state.rejected });
  const run = consume("besu", { large, ...says("intrinsic gas cost 2 exceeds gas limit 1"), ...says("no fuel") });
  expect(Object.values(run.outcomes())).toEqual([
    "skipped: Besu gives no verdict on a transaction with more gas than its block",
    "passed",
    expect.stringMatching(/^failed: .* unmapped message: no fuel$/),
  ]);
});

test("evmone test names only what does not pass, so a case passes only in a whole report", () => {
  const run = consume("evmone", { good: chain.rejected, bad: chain.load, unsupported: chain.load, abort: chain.load });
  expect(run.outcomes()).toEqual({
    good: "passed",
    bad: "failed: wrong root\nactual: 0x11",
    unsupported: "skipped: evmone: no rlp_decoded",
    abort: expect.stringMatching(/^failed: the client printed no result/),
  });
  expect(run.stdout).not.toContain("not compared");
});

test("a client without an engine runner ignores engine fixtures", () => {
  expect(consume("evmone", { block: chain.load, payload: engine.load }).outcomes()).toEqual({ block: "passed" });
});
