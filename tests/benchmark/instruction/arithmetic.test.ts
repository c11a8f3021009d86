import { benchmarkTest, Op } from "evmfill";
import { looping, oddNumber } from "../workloads.js";
import { chained } from "./chained.js";

const WIDE = oddNumber(256);
const POSITIVE = oddNumber(255);

/** Just over one, two and three 64-bit words, and nearly four: long division takes a different path for each. */
const DIVISOR_BITS = [63, 65, 129, 193, 250];

benchmarkTest("wrapping")
  .description("Full-width operands. Odd factors keep a product from decaying to zero.")
  .parametrize("opcode", [Op.ADD, Op.SUB, Op.MUL])
  .define(({ opcode }) => chained(opcode, { constant: WIDE, start: POSITIVE }));

benchmarkTest("division")
  .description(
    "A full-width dividend, negative for SDIV. Each quotient is the next divisor, so the two widths alternate.",
  )
  .parametrize(
    ["opcode", "dividend"],
    [
      [Op.DIV, WIDE],
      [Op.SDIV, -POSITIVE],
    ],
    { ids: ["opcode_DIV", "opcode_SDIV"] },
  )
  .parametrize("divisorBits", [63, 65, 129])
  .define(({ opcode, dividend, divisorBits }) =>
    chained(opcode, { constant: dividend, start: oddNumber(divisorBits, "divisor") }),
  );

benchmarkTest("remainder")
  .description("Full-width operands, by the width of the modulus. Each remainder, widened again, is the next modulus.")
  .parametrize("opcode", [Op.MOD, Op.SMOD, Op.ADDMOD, Op.MULMOD])
  .parametrize("modulusBits", DIVISOR_BITS)
  .define(({ opcode, modulusBits }) =>
    chained(opcode, {
      constant: opcode === Op.SMOD ? POSITIVE : WIDE,
      start: oddNumber(modulusBits, "modulus"),
      keep: (1n << BigInt(modulusBits - 1)) | 1n,
    }),
  );

benchmarkTest("exp")
  .description("An odd full-width base, and an exponent with every bit set, which needs the most multiplications.")
  .parametrize("exponentSize", [1, 8, 32])
  .define(({ exponentSize }) =>
    looping(Op.EXP, {
      setup: [Op.PUSH32(2n ** BigInt(8 * exponentSize) - 1n), Op.PUSH32(WIDE)],
      attackBlock: [Op.DUP2, Op.SWAP1, Op.EXP],
    }),
  );

benchmarkTest("signextend")
  .description("The sign comes from the lowest byte, from the middle of a word, and from the highest byte but one.")
  .parametrize("byte", [0n, 12n, 30n])
  .define(({ byte }) => chained(Op.SIGNEXTEND, { constant: byte, start: WIDE }));
