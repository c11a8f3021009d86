import { expect, it } from "vitest";
import { failureOf } from "../authoring/testdata/harness.js";
import { type Code, Macros, Op, Storage, stateTest } from "../index.js";
import { addRevertDecoder } from "./revert-data.js";

/** The failure of a caller that expects its callee to succeed, without the addresses. */
async function explanation(code: Code): Promise<string> {
  const test = stateTest("t").define(({ pre }) => {
    const storage = new Storage();
    const address = pre.deployContract({ code, label: "callee" });
    const call = Op.SSTORE(storage.storeNext(1, "call succeeded"), Op.CALL({ gas: 50_000, address }));
    const to = pre.deployContract({ code: call, label: "caller" });
    return {
      tx: { sender: pre.fundEoa({ amount: 1e6, label: "sender" }), to, gasLimit: 100_000, gasPrice: 7 },
      post: { [to]: { storage } },
    };
  });
  return (await failureOf(test)).replace(/\n {2}at .*/, "").replaceAll(/0x[0-9a-f]{40} \((\w+)\)/g, "$1");
}

it("shows the difference, the calls, and the code where execution halted", async () => {
  expect(await explanation([Op.PUSH1(1), Op.JUMP(1), Op.STOP])).toBe(
    [
      "account caller: storage slot 0 (call succeeded): expected 1, got 0",
      "",
      "Account changes:",
      "  sender",
      "    nonce 0 -> 1",
      "    balance 1000000 -> 469232 (-530768)",
      "",
      "Calls:",
      "  tx 0: CALL caller, gas 79000, used 54824: stopped",
      "    CALL callee, gas 50000, used 50000: invalid jump destination",
      "",
      "Halt in callee: invalid jump destination, at pc 4 (JUMP), depth 1, with 49994 gas left:",
      "        0  PUSH1 0x01",
      "        2  PUSH1 0x01",
      "  >     4  JUMP",
      "        5  STOP",
    ].join("\n"),
  );
});

it("decodes revert data, with the help of a language's decoder", async () => {
  const reverting = (data: `0x${string}`) => [Macros.MSTORE(data), Op.REVERT(0, data.length / 2 - 1)];
  const word = (value: number) => value.toString(16).padStart(64, "0");
  expect(await explanation(reverting(`0x08c379a0${word(32)}${word(2)}6e6f`))).toContain('reverted with Error("no")');
  expect(await explanation(reverting(`0x4e487b71${word(0x11)}`))).toContain("reverted with Panic(0x11)");
  expect(await explanation(reverting("0xbeef"))).toContain("reverted with 0xbeef");
  addRevertDecoder((data) => (data[0] === 0xbe ? "a panic at main.sw:3" : undefined));
  expect(await explanation(reverting("0xbeef"))).toContain("reverted with a panic at main.sw:3");
});

it("stays short however much was executed", async () => {
  const text = await explanation([Op.POP(Op.CALL({ address: Op.ADDRESS })), Op.INVALID]);
  expect(text).toMatch(/\.\.\. and \d+ more calls/);
  expect(text.split("\n").length).toBeLessThan(100);
});

it("gives up the code, but not the calls, of a long execution", async () => {
  const test = stateTest("t").define(({ pre }) => ({
    tx: {
      sender: pre.fundEoa(),
      to: pre.deployContract({ code: [Op.JUMPDEST, Op.JUMP(0)] }),
      gasLimit: 5_000_000,
      expectedReceipt: { status: true },
    },
  }));
  expect(await failureOf(test)).toMatch(/used 4979000: out of gas$/);
});
