/** The fixed addresses that WebAssembly uses, all in the first page of the heap. */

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
  /** Of the last divisor's top two digits, which follow it. */
  reciprocal: 416,
  base: 640,
  exponent: 672,
  /** Three words. */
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
  /** The top of a full stack. */
  stackLimit: 544,
  input: 548,
  inputSize: 552,
  returnDataSize: 556,
  /** Counts the entries into WebAssembly. */
  epoch: 560,
  /** How many steps the interpreter may take before it pauses. */
  steps: 568,
};

/** The gas parameters of the running rules, 64 bits each. */
export const PRICES = {
  expByte: 576,
  keccakWord: 584,
  copyWord: 592,
  memoryWord: 600,
  memoryQuadraticDivisor: 608,
  warmAccess: 616,
};

/** The entry of each opcode, while a program is loaded. */
export const OPCODE_ENTRIES = 1024;
/** For each immediate of EIP-8024, the depths that it stands for. Zero for a forbidden one. */
export const DEPTHS = { single: 2560, shallow: 2816, deep: 3072 };
/** Thirty-two bytes each of zeros, ones and zeros. From the nth on they mask the last n of a word, and then the first. */
export const PUSH_MASKS = 3328;

/** The results of opcodes that read the environment or the state. */
export const ANSWERS = { start: 4096, count: 256, size: 128 };
export const KECCAK_WORKSPACE = 2048;
