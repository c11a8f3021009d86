import { testGroup } from "evmfill";

export const eip7823 = testGroup().referenceSpec(7823, "ac8d40f00c0520cb0ed9d6364f0ecea6ac792f65");

/** The most bytes that the base, the exponent or the modulus may have. */
export const MAX_OPERAND_SIZE = 1024;
