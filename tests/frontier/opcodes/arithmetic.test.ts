import { expectGas, expectWord, Op, probe } from "evmfill";
import { EDGE_WORDS, MAX_WORD, PATTERN, pairs, range, signed, wrap } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { byRule } from "../../helpers/sweeps.js";
import { Gas, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

function power(base: bigint, exponent: bigint): bigint {
  if (exponent === 0n) return 1n;
  return wrap(power(wrap(base * base), exponent / 2n) * (exponent % 2n === 1n ? base : 1n));
}

const BINARY = {
  ADD: (a, b) => a + b,
  MUL: (a, b) => a * b,
  SUB: (a, b) => a - b,
  DIV: (a, b) => (b === 0n ? 0n : a / b),
  SDIV: (a, b) => (b === 0n ? 0n : signed(a) / signed(b)),
  MOD: (a, b) => (b === 0n ? 0n : a % b),
  SMOD: (a, b) => (b === 0n ? 0n : signed(a) % signed(b)),
  EXP: power,
  LT: (a, b) => a < b,
  GT: (a, b) => a > b,
  SLT: (a, b) => signed(a) < signed(b),
  SGT: (a, b) => signed(a) > signed(b),
  EQ: (a, b) => a === b,
  AND: (a, b) => a & b,
  OR: (a, b) => a | b,
  XOR: (a, b) => a ^ b,
} satisfies Record<string, (a: bigint, b: bigint) => bigint | boolean>;

type Binary = keyof typeof BINARY;

function ruleOf(opcode: Binary, a: bigint, b: bigint): string {
  if (/DIV|MOD/.test(opcode) && b === 0n) return "by_zero";
  if (opcode === "SDIV" && a === 2n ** 255n && b === MAX_WORD) return "wraps";
  if (/^S(DIV|MOD|LT|GT)/.test(opcode) && (signed(a) < 0n || signed(b) < 0n)) return "negative";
  if (opcode === "EXP") return b === 0n ? "zero_exponent" : "plain";
  const result = BigInt(BINARY[opcode](a, b));
  return result === wrap(result) ? "plain" : "wraps";
}

stateTest("binary_edge_values")
  .description("Each binary operation gives the result of plain integer mathematics, modulo 2^256.")
  .parametrize(
    "operations",
    byRule(
      pairs(Object.keys(BINARY) as Binary[], pairs(EDGE_WORDS, EDGE_WORDS)),
      ([opcode, [a, b]]) => `${opcode}_${ruleOf(opcode, a, b)}`,
    ),
  )
  .define(({ pre, operations }) =>
    probe(
      pre,
      operations.map(([opcode, [a, b]]) =>
        expectWord(Op[opcode](a, b), wrap(BigInt(BINARY[opcode](a, b))), `${a}, ${b}`),
      ),
    ),
  );

stateTest("unary_edge_values")
  .description("NOT flips every bit, and ISZERO is 1 for zero alone.")
  .parametrize("opcode", [Op.NOT, Op.ISZERO])
  .define(({ pre, opcode }) =>
    probe(
      pre,
      EDGE_WORDS.map((word) => expectWord(opcode(word), opcode === Op.NOT ? MAX_WORD - word : word === 0n)),
    ),
  );

stateTest("signed_division_signs")
  .description("SDIV rounds towards zero, and SMOD takes the sign of the dividend.")
  .parametrize(
    ["a", "b", "quotient", "remainder"],
    [
      [7, 2, 3, 1],
      [-7, 2, -3, -1],
      [7, -2, -3, 1],
      [-7, -2, 3, -1],
    ],
  )
  .define(({ pre, a, b, quotient, remainder }) =>
    probe(pre, [expectWord(Op.SDIV(a, b), quotient), expectWord(Op.SMOD(a, b), remainder)]),
  );

stateTest("long_division")
  .description("Division is exact where a quotient digit's first estimate is too high.")
  .parametrize("limbBits", [32n, 64n])
  .define(({ pre, limbBits }) => {
    const top = 1n << (limbBits - 1n);
    const dividends = [top << (3n * limbBits), ((top - 1n) << (3n * limbBits)) | (top << (2n * limbBits)), MAX_WORD];
    const divisors = [(top << (2n * limbBits)) + 1n, (top << limbBits) + 1n, (top << (limbBits + 1n)) - 1n];
    return probe(
      pre,
      pairs(dividends, divisors).map(([a, b]) => [expectWord(Op.DIV(a, b), a / b), expectWord(Op.MOD(a, b), a % b)]),
    );
  });

stateTest("modular_edge_values")
  .description("ADDMOD and MULMOD keep the bits above 2^256, and give 0 for a modulus of 0.")
  .parametrize("opcode", [Op.ADDMOD, Op.MULMOD])
  .parametrize("modulus", [0n, 1n, 7n, 2n ** 128n + 1n, MAX_WORD], { ids: ["0", "1", "7", "half_width", "max"] })
  .define(({ pre, opcode, modulus }) => {
    const operands = [0n, 5n, PATTERN, 2n ** 255n, MAX_WORD - 1n];
    const expected = (a: bigint, b: bigint) => (modulus === 0n ? 0n : (opcode === Op.ADDMOD ? a + b : a * b) % modulus);
    return probe(
      pre,
      pairs(operands, operands).map(([a, b]) => expectWord(opcode(a, b, modulus), expected(a, b))),
    );
  });

const BYTE_INDICES = named({
  within: range(0, 30).map(BigInt),
  last: [31n],
  past: [32n],
  wide: [2n ** 32n, 2n ** 64n, MAX_WORD],
});

stateTest("signextend")
  .description("SIGNEXTEND copies the sign of the chosen byte upwards, and changes nothing from byte 31 on.")
  .parametrize("word", [PATTERN, MAX_WORD - PATTERN], { ids: ["positive", "negative"] })
  .parametrize("indices", BYTE_INDICES)
  .define(({ pre, word, indices }) =>
    probe(
      pre,
      indices.map((index) =>
        expectWord(Op.SIGNEXTEND(index, word), index < 31n ? BigInt.asIntN(8 * Number(index + 1n), word) : word),
      ),
    ),
  );

stateTest("byte")
  .description("BYTE counts from the most significant byte, and gives 0 past the last.")
  .parametrize("indices", BYTE_INDICES)
  .define(({ pre, indices }) =>
    probe(
      pre,
      indices.map((index) => expectWord(Op.BYTE(index, PATTERN), index < 32n ? index + 1n : 0n)),
    ),
  );

stateTest("exp_gas")
  .description("EXP costs 10 gas for each byte of the exponent.")
  .validBefore("EIP160")
  .define(({ pre }) =>
    probe(
      pre,
      range(1, 32).map((size) => expectGas(Op.EXP(3, 256n ** BigInt(size - 1)), Gas.exp + Gas.expByte * size)),
    ),
  );
