import { expectWord, Op, probe } from "evmfill";
import { MAX_WORD, PATTERN, pairs, signed, wrap } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { eip145 } from "./spec.js";

const SHIFTS = named({
  none: [0n],
  within: [1n, 8n, 63n, 64n, 65n, 128n, 255n],
  past: [256n, 257n],
  wide: [2n ** 32n, 2n ** 64n, MAX_WORD],
});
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
  .parametrize("shifts", SHIFTS)
  .define(({ pre, opcode, shifts }) =>
    probe(
      pre,
      pairs(shifts, VALUES).map(([bits, value]) =>
        expectWord(
          Op[opcode](bits, value),
          wrap(MATHEMATICS[opcode](value, bits < 256n ? bits : 256n)),
          `${value} by ${bits}`,
        ),
      ),
    ),
  );
