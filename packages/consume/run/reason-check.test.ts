import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { loadReasons } from "../../clients/index.js";
import { packagePath } from "../../support/index.js";
import { loadExpectedFailures } from "./expected-failures.js";
import { ReasonCheck } from "./reason-check.js";

const wanted = { subject: "payload 1", expected: "BlockException.INVALID_STATE_ROOT", info: undefined };
const judge = (client: string, message: string) =>
  new ReasonCheck(client, { strictReasons: true }).judge(wanted, [message]);
const clientsIn = (folder: string) =>
  readdirSync(packagePath("packages/clients/assets", folder)).map((name) => name.replace(".yaml", ""));

test.each([
  ["besu", "World State Root does not match expected value, header 0x11 calculated 0x22"],
  ["nethermind", "InvalidStateRoot: State root in header does not match. Expected 0x11, got 0x22"],
  ["erigon", "wrong trie root"],
  ["reth", "mismatched block state root: got 0x11, expected 0x22"],
  ["ethrex", "World State Root does not match the one in the header after executing"],
  ["nimbus", "stateRoot mismatch, expect: 0x11, got: 0x22"],
  ["nimbus-eth1", "stateRoot mismatch, expect: 0x11, got: 0x22"],
  ["ethereumjs", "invalid block stateRoot, got: 0x22, want: 0x11"],
])("a node that calls itself %s has its reasons compared", (client, message) => {
  expect(loadReasons(client)(message)).toEqual([wanted.expected]);
  expect(judge(client, message)).toEqual({ status: "passed" });
  expect(judge(client, "no fuel").status).toBe("failed");
});

test("a client without a table passes, with a warning that says so", () => {
  expect(judge("newcomer", "no fuel")).toEqual({
    status: "passed",
    reasonNotCompared: true,
    warning: expect.stringContaining("there is no table of newcomer's reasons"),
  });
});

test("every shipped file can be read, and no table takes an empty message for a reason", () => {
  for (const client of clientsIn("reasons")) expect(loadReasons(client)(""), client).toEqual([]);
  for (const client of clientsIn("expected-failures")) expect(loadExpectedFailures(client), client).not.toEqual([]);
});
