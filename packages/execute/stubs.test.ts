import { afterAll, beforeAll, expect, test } from "vitest";
import { Sandbox } from "../cli/testdata/sandbox.js";
import { RpcClient } from "../consume/index.js";
import { type LocalNode, startAnvil } from "./testdata/local-node.js";

const [ANSWERING, WRONG, NO_CODE] = ["aa", "bb", "cc"].map((byte) => `0x${byte.repeat(20)}`);
const returning = (byte: string) => `0x60${byte}5f5260205ff3`;

const TESTS = `stateTest("asks").define(({ pre }) => {
  const oracle = pre.deployContract({ stub: "oracle", code: "${returning("2a")}" });
  const to = pre.deployContract({ code: [Op.POP(Op.CALL({ address: oracle, retSize: 32 })), Op.SSTORE(0, Op.MLOAD(0))] });
  return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { 0: 42 } } } };
});`;

const project = new Sandbox({
  "tests/a.test.ts": TESTS,
  "stubs.yaml": `oracle:\n  addr: "${ANSWERING}"\n`,
  "noted.json": "// A note\n{}",
});
const execute = (...flags: string[]) => project.run(`evmfill execute --rpc-endpoint ${anvil.endpoint}`, ...flags);
const stubs = (address: unknown) => ["--address-stubs", JSON.stringify({ oracle: address })];

let anvil: LocalNode;
beforeAll(async () => {
  anvil = await startAnvil();
  const rpc = new RpcClient(new URL(anvil.endpoint), 60);
  await rpc.call("anvil_setCode", ANSWERING, returning("2a"));
  await rpc.call("anvil_setCode", WRONG, returning("07"));
  rpc.close();
});
afterAll(() => anvil.stop());

test("fill deploys the stand-in", async () => {
  expect((await project.run("fill --fork Prague -m state_test")).lastLine).toBe("1 passed, 0 failed, 0 skipped");
});

test("execute calls the chain's contract, not the stand-in", async () => {
  expect((await execute("--address-stubs", "stubs.yaml")).lastLine).toBe("1 passed, 0 failed, 0 skipped");
  expect(await execute(...stubs(WRONG))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("storage slot 0: expected 42 (0x2a), got 7"),
  });
});

test.each([
  [[], 1, 'gives no address for "oracle" at which the chain has code'],
  [stubs(NO_CODE), 1, 'gives no address for "oracle" at which the chain has code'],
  [stubs("0x12"), 1, "--address-stubs: oracle: expected 20 bytes of hex"],
  [["--address-stubs", "{oracle"], 2, "not valid JSON"],
  [["--address-stubs", "noted.json"], 1, "noted.json: not valid JSON"],
  [["--address-stubs", "gone.json"], 1, "gone.json"],
])("%j is refused", async (flags, status, message) => {
  expect(await execute(...flags)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
