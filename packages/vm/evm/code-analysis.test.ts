import fc from "fast-check";
import { expect, test } from "vitest";
import { getFork } from "../../forks/index.js";
import { CodeAnalysis } from "./code-analysis.js";

const { rules } = getFork("Osaka");
const [JUMPDEST, PUSH1, PUSH32] = [0x5b, 0x60, 0x7f];

test("the jump destinations are the JUMPDESTs outside the data of a PUSH, among runs of other opcodes", () => {
  const byte = fc.oneof(fc.constantFrom(0, 0x3f, 0x80), fc.constantFrom(0, JUMPDEST, PUSH1, PUSH32), fc.nat(255));
  const property = fc.property(fc.array(byte, { maxLength: 80, size: "max" }), (bytes) => {
    let next = 0;
    const expected = bytes.map((opcode, pc) => {
      if (pc < next) return 0;
      if (opcode >= PUSH1 && opcode <= PUSH32) next = pc + 2 + opcode - PUSH1;
      return Number(opcode === JUMPDEST);
    });
    // Initcode is a view into a larger memory.
    const code = Uint8Array.from([JUMPDEST, ...bytes, JUMPDEST]).subarray(1, -1);
    expect([...new CodeAnalysis(code).jumpDestinations(rules)]).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
