/** Where things are in the one WebAssembly memory that all compiled code shares. */

/** Operands and results of arithmetic routines. The four bytes below the dividend and the divisor stay zero. */
export const SCRATCH = {
  left: 0,
  right: 32,
  result: 64,
  shift: 96,
  dividend: 192,
  divisor: 288,
  quotient: 320,
  remainder: 384,
};
