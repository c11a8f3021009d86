import { expect, it } from "vitest";
import { bytesToHex } from "../../types/index.js";
import { compileSolidity, parseEvmVersion } from "./solc.js";
import { yul } from "./yul.js";

it("uses the opcodes of the fork", () => {
  expect(yul("{ sstore(0, 1) }", { fork: "Berlin" }).hex).toBe("0x600160005500");
  expect(yul("{ sstore(0, 1) }", { fork: "Amsterdam" }).hex).toBe("0x60015f5500");
  expect(yul`{ sstore(0, ${2n}) }`.hex).toBe("0x60025f5500");
  expect(() => yul("{ pop(basefee()) }", { fork: "Berlin" })).toThrow("basefee");
});

it("compiles selfdestruct, in Yul and then in Solidity", () => {
  expect(yul("{ selfdestruct(1) }", { optimize: true }).hex).toBe("0x6001ff");
  const contracts = compileSolidity("contract A { fallback() external { selfdestruct(payable(msg.sender)); } }");
  expect(bytesToHex(contracts.get("A") as Uint8Array)).toContain(`3373${"ff".repeat(20)}16ff`);
});

it("gives the line and column of an error, in characters", () => {
  expect(() => yul("{\n  /* é */ sstore(0, missing)\n}")).toThrow(/^Yul, line 2, column 21: Identifier "missing"/);
});

it("refuses unknown options and versions", () => {
  expect(() => yul("{}", { optimise: true } as never)).toThrow('Did you mean "optimize"?');
  expect(() => parseEvmVersion("berlim")).toThrow('Did you mean "berlin"?');
});
