/** The fixed addresses that WebAssembly uses, all between Keccak's workspace and the programs. */

/** Operands and results of arithmetic routines. The four bytes below the dividend and the divisor stay zero. */
export const SCRATCH = {
  left: 1024,
  right: 1056,
  result: 1088,
  shift: 1120,
  dividend: 1216,
  divisor: 1312,
  quotient: 1344,
  remainder: 1408,
  base: 1664,
  exponent: 1696,
  /** Three words. */
  power: 1728,
};

/** Thirty-two bytes that stay zero, and thirty-two for a word of call data that is cut short. */
export const ZERO_WORD = 1472;
export const PADDED_WORD = 1504;

/**
 * The running frame. `gas` and `epoch` have 64 bits and the rest 32. Those that are not sizes are addresses. The bundler
 * writes the values of an enum in place, which halves the cost of setting one from JavaScript.
 */
export enum Register {
  gas = 1536,
  stackBase = 1544,
  stackTop = 1548,
  memory = 1552,
  memorySize = 1556,
  code = 1560,
  codeSize = 1564,
  /** The top of a full stack. */
  stackLimit = 1568,
  input = 1572,
  inputSize = 1576,
  returnDataSize = 1580,
  /** Moves on whenever the answers to reads may have gone stale. */
  epoch = 1584,
  /** How many steps the interpreter may take before it pauses. */
  steps = 1592,
  /** Whether the return data has been copied into the heap. */
  hasReturnData = 1596,
}

/** The gas parameters of the running rules, 64 bits each. */
export const PRICES = {
  expByte: 1600,
  keccakWord: 1608,
  copyWord: 1616,
  memoryWord: 1624,
  memoryQuadraticDivisor: 1632,
  warmAccess: 1640,
};

/** The last EXTCODECOPY: its address, its offset, and if the code is in the heap, the epoch and the code's size. */
export const CODE_QUERY = { address: 1856, offset: 1888, epoch: 1920, size: 1928 };

/** The entry of each opcode, while a program is loaded. */
export const OPCODE_ENTRIES = 2048;
/** For each immediate of EIP-8024, the depths that it stands for. Zero for a forbidden one. */
export const DEPTHS = { single: 3072, shallow: 3328, deep: 3584 };
/** Thirty-two bytes each of zeros, ones and zeros. From the nth on they mask the last n of a word, and then the first. */
export const PUSH_MASKS = 3840;

/** The results of opcodes that read the environment or the state. */
export const ANSWERS = { start: 4096, count: 4096, size: 128 };
