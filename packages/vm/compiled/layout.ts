/** The fixed addresses that compiled code uses, all in the first page of the heap. */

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
  base: 640,
  exponent: 672,
  power: 704,
};

/** Thirty-two bytes that stay zero, and thirty-two for a word of call data that is cut short. */
export const ZERO_WORD = 448;
export const PADDED_WORD = 480;

/** The running frame. `gas` and `epoch` have 64 bits and the rest 32. Those that are not sizes are addresses. */
export const REGISTER = {
  gas: 512,
  stackBase: 520,
  stackTop: 524,
  memory: 528,
  memorySize: 532,
  code: 536,
  codeSize: 540,
  /** One i32 for each position in the code: twice the table slot of the block there, plus one for a jump target. */
  entries: 544,
  input: 548,
  inputSize: 552,
  returnDataSize: 556,
  /** Counts the entries into compiled code. */
  epoch: 560,
};

/** The results of opcodes that read the environment or the state. */
export const ANSWERS = { start: 4096, count: 256, size: 128 };
export const KECCAK_WORKSPACE = 2048;
