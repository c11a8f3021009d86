import { Op } from "evmfill";
import { expectWord, MAX_WORD, PATTERN, pairs, probe, signed, wrap } from "../../helpers/index.js";
import { eip145 } from "./spec.js";

const SHIFTS = [0n, 1n, 8n, 63n, 64n, 65n, 128n, 255n, 256n, 257n, 2n ** 64n, MAX_WORD];
const VALUES = [0n, 1n, PATTERN, 2n ** 255n - 1n, 2n ** 255n, MAX_WORD];

const MATHEMATICS = {
  SHL: (value: bigint, bits: bigint) => value << bits,
  SHR: (value: bigint, bits: bigint) => value >> bits,
  SAR: (value: bigint, bits: bigint) => signed(value) >> bits,
};

eip145
  .stateTest("edge_values")
  .description("Shifts multiply or divide by a power of two, rounding down; from 256 bits on only the sign is left.")
  .validFrom("Constantinople")
  .parametrize("opcode", ["SHL", "SHR", "SAR"])
  .define(({ pre, opcode }) =>
    probe(
      pre,
      pairs(SHIFTS, VALUES).map(([bits, value]) =>
        expectWord(
          Op[opcode](bits, value),
          wrap(MATHEMATICS[opcode](value, bits < 256n ? bits : 256n)),
          `${value} by ${bits}`,
        ),
      ),
    ),
  );
