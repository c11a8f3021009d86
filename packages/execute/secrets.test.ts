import { expect, test } from "vitest";
import { Sandbox } from "../cli/testdata/sandbox.js";

const KEY = "0x4c0883a69102937d6231471b5dbb6204fe5129617082792ae468d01a3f362318";
const EXECUTE = "evmfill execute --rpc-endpoint http://127.0.0.1:1";

test.each([
  [`${EXECUTE} --rpc-sed-key=${KEY}`, "unknown option '--rpc-sed-key'"],
  [`${EXECUTE} --max-spend ${KEY.slice(0, -1)}O`, "Expected an amount of ether"],
  ["evmfill http://127.0.0.1:1/v3/4c0883a69102937d", "unknown command"],
  [`fill ${KEY.slice(2)}`, "[hidden]"],
  [`fill --fork ${KEY}`, "[hidden]"],
  [`consume engine --input a.json -q${KEY}`, "unknown option"],
  [`consume direct --input ${KEY}`, "[hidden]"],
])("a misplaced key is not echoed (%#)", async (commandLine, message) => {
  const { stdout, stderr } = await new Sandbox().run(commandLine);
  expect(stderr).toContain(message);
  expect(stdout + stderr).not.toContain("4c0883a6");
});
