/** The most bytes that the base, the exponent or the modulus may have. */
export const MAX_OPERAND_SIZE = 1024;
