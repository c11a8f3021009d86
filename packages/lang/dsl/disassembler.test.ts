import fc from "fast-check";
import { expect, it } from "vitest";
import { hexToBytes } from "../../types/index.js";
import { bytecode } from "./bytecode.js";
import { disassemble, toAssembly, toDsl } from "./disassembler.js";
import { Op } from "./op.js";

it("prints DSL that assembles to the same bytes, for any input", () => {
  const awkward = fc.constantFrom(0x00, 0x0c, 0x5b, 0x60, 0x65, 0x66, 0x7f, 0xe6, 0xe7, 0xe8, 0xff);
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(255), awkward), { maxLength: 80, size: "max" }), (numbers) => {
      const code = Uint8Array.from(numbers);
      expect(bytecode(new Function("Op", `return ${toDsl(code)}`)(Op)).bytes).toEqual(code);
    }),
    { seed: 1, numRuns: 400 },
  );
});

it("folds runs, and keeps bytes that are no instruction", () => {
  expect(toDsl(hexToBytes("0x5f5f600152" + "0c0c" + "61ff"))).toBe(
    '[Op.PUSH0.repeat(2), Op.PUSH1(0x01), Op.MSTORE, "0x0c0c", Op.PUSH2, "0xff"]',
  );
});

it.each([
  ["0xe6805b", "0000  DUPN 17\n0002  JUMPDEST"],
  ["0xe75b", "0000  INVALID_SWAPN\n0001  JUMPDEST"],
  ["0xe6605b", "0000  INVALID_DUPN\n0001  PUSH1 0x5b"],
  ["0xe851", "0000  EXCHANGE 14 15"],
  ["0xe852", "0000  INVALID_EXCHANGE\n0001  MSTORE"],
] as const)("reads %s as EIP-8024 does", (hex, assembly) => {
  expect(toAssembly(hexToBytes(hex))).toBe(assembly);
});

it("lists instructions with their offsets", () => {
  expect(disassemble([Op.PUSH1(7), "0x0c"])).toEqual([
    { pc: 0, name: "PUSH1", immediate: Uint8Array.of(7) },
    { pc: 2, name: "0x0c", immediate: new Uint8Array() },
  ]);
});
