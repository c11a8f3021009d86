import { expect, test } from "vitest";
import { loadReasons, PINNED_VERSIONS } from "../../clients/index.js";
import { edited, samples, Workspace } from "../testdata/workspace.js";
import { loadExpectedFailures } from "./expected-failures.js";

const fileOf = (text: string) => new Workspace().write("x.yaml", text);

test.each([
  ["geth", "could not apply tx 0 [0x12]: nonce too high: address 0x1, tx: 2 state: 0"],
  ["revme", "transaction validation error: nonce 2 too high, expected 0"],
  ["eels", "Failed transaction: NonceMismatchError('nonce too high')"],
])("%s's words for a nonce gap map to that exception alone", (client, message) => {
  expect(loadReasons(client)(message)).toEqual(["TransactionException.NONCE_MISMATCH_TOO_HIGH"]);
  expect(loadReasons(client)("something new")).toEqual([]);
});

test.each(Object.keys(PINNED_VERSIONS))("%s's expected failures do not cover an ordinary case", (client) => {
  const label = {
    id: "tests/a.test.ts::add[fork_Prague-state_test]",
    file: "",
    format: "state_test",
    fork: "Prague",
  } as const;
  expect(loadExpectedFailures(client).filter((entry) => entry.covers(label))).toEqual([]);
});

test("a user's entry replaces the shipped one and leaves the rest", () => {
  const names = loadReasons("geth", fileOf("TransactionException.NONCE_IS_MAX: [worn out]"));
  expect(names("nonce has max value")).not.toContain("TransactionException.NONCE_IS_MAX");
  expect(names("worn out, nonce too low")).toHaveLength(2);
});

test.each(["\r", "\r\n"])("files whose lines end with %j are read", (end) => {
  const reasons = fileOf(["# ours", "TransactionException.NONCE_IS_MAX:", "  - worn out", ""].join(end));
  expect(loadReasons("geth", reasons)("worn out")).toEqual(["TransactionException.NONCE_IS_MAX"]);
  const failures = fileOf(["# ours", "- id: a", "  reason: slow", ""].join(end));
  expect(loadExpectedFailures("geth", failures)).toMatchObject([{ reason: "slow" }]);
});

test.each([
  [loadReasons, "TransactionException.NONCE_IS_MAXX: x", 'Did you mean "TransactionException.NONCE_IS_MAX"?'],
  [loadReasons, "TransactionException.NONCE_IS_MAX: /(/", "Invalid regular expression"],
  [loadReasons, "TransactionException.NONCE_IS_MAX:", "an empty pattern would match everything"],
  [loadReasons, "a: [", "not valid YAML"],
  [loadExpectedFailures, "- { reason: x }", "give an id or a fork"],
  [loadExpectedFailures, "- { id: x }", "[0].reason: missing"],
  [loadExpectedFailures, "- { id: x, reson: y }", 'Did you mean "reason"?'],
  [loadExpectedFailures, "- { fork: Prage, reason: y }", 'Did you mean "Prague"?'],
])("a mistake in a user's file is named: %#", (load, text, message) => {
  const path = fileOf(text);
  expect(() => load("geth", path)).toThrow(message);
  expect(() => load("geth", path)).toThrow(path);
});

const legacyFileOf = (text: string) => new Workspace().write("x.yaml", Buffer.from(text, "latin1"));

test.each([
  [loadReasons, "# café\nTransactionException.NONCE_IS_MAX: épuisé"],
  [loadExpectedFailures, "- reason: café\n  id: [a, épuisé]"],
  [loadExpectedFailures, "- { id: a, reason: b,\r  message: /épuisé/ }"],
])("a pattern in a legacy code page is refused, since it would never match: %#", (load, text) => {
  const path = legacyFileOf(text);
  expect(() => load("geth", path)).toThrow(`${path}: line 2 is not UTF-8`);
});

test("a comment or a reason in a legacy code page is a warning", () => {
  const failures = legacyFileOf("- id: wrong\n  reason: épuisé # café");
  const wrong = edited(samples("state").load, '"0xac"', '"0xad"');
  const space = new Workspace({ "a.json": { wrong } });
  const run = space.consume("direct -n 1 --input a.json --expected-failures", failures);
  expect(run.status).toBe(0);
  expect(run.stderr).toContain(`warning: ${failures}:2: not UTF-8`);
});
