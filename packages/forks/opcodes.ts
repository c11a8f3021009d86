import type { GasParameter } from "./parameters.js";

export interface OpcodeShape {
  readonly byte: number;
  readonly pops: number;
  readonly pushes: number;
  /** The cost that is charged before the opcode runs, whatever its operands. */
  readonly gas: GasParameter | number;
  /** How many bytes of code after the opcode are its operand. */
  readonly immediate: number;
}

function op(byte: number, pops: number, pushes: number, gas: OpcodeShape["gas"], immediate = 0): OpcodeShape {
  return { byte, pops, pushes, gas, immediate };
}

type Below<N extends number, Seen extends number[] = []> = Seen["length"] extends N
  ? Seen[number]
  : Below<N, [...Seen, Seen["length"]]>;

function family<Prefix extends string, First extends number, Last extends number>(
  prefix: Prefix,
  first: First,
  last: Last,
  shape: (n: number) => OpcodeShape,
) {
  const members: Record<string, OpcodeShape> = {};
  for (let n: number = first; n <= last; n++) members[prefix + n] = shape(n);
  return members as Record<`${Prefix}${Exclude<Below<Last> | Last, Below<First>>}`, OpcodeShape>;
}

/** Every built-in opcode, on any fork. How deep DUPN, SWAPN and EXCHANGE reach depends on their immediate. */
export const OPCODES = {
  STOP: op(0x00, 0, 0, 0),
  ADD: op(0x01, 2, 1, "veryLow"),
  MUL: op(0x02, 2, 1, "low"),
  SUB: op(0x03, 2, 1, "veryLow"),
  DIV: op(0x04, 2, 1, "low"),
  SDIV: op(0x05, 2, 1, "low"),
  MOD: op(0x06, 2, 1, "low"),
  SMOD: op(0x07, 2, 1, "low"),
  ADDMOD: op(0x08, 3, 1, "mid"),
  MULMOD: op(0x09, 3, 1, "mid"),
  EXP: op(0x0a, 2, 1, "exp"),
  SIGNEXTEND: op(0x0b, 2, 1, "low"),
  LT: op(0x10, 2, 1, "veryLow"),
  GT: op(0x11, 2, 1, "veryLow"),
  SLT: op(0x12, 2, 1, "veryLow"),
  SGT: op(0x13, 2, 1, "veryLow"),
  EQ: op(0x14, 2, 1, "veryLow"),
  ISZERO: op(0x15, 1, 1, "veryLow"),
  AND: op(0x16, 2, 1, "veryLow"),
  OR: op(0x17, 2, 1, "veryLow"),
  XOR: op(0x18, 2, 1, "veryLow"),
  NOT: op(0x19, 1, 1, "veryLow"),
  BYTE: op(0x1a, 2, 1, "veryLow"),
  SHL: op(0x1b, 2, 1, "veryLow"),
  SHR: op(0x1c, 2, 1, "veryLow"),
  SAR: op(0x1d, 2, 1, "veryLow"),
  CLZ: op(0x1e, 1, 1, "low"),
  SHA3: op(0x20, 2, 1, "keccak"),
  ADDRESS: op(0x30, 0, 1, "base"),
  BALANCE: op(0x31, 1, 1, "balance"),
  ORIGIN: op(0x32, 0, 1, "base"),
  CALLER: op(0x33, 0, 1, "base"),
  CALLVALUE: op(0x34, 0, 1, "base"),
  CALLDATALOAD: op(0x35, 1, 1, "veryLow"),
  CALLDATASIZE: op(0x36, 0, 1, "base"),
  CALLDATACOPY: op(0x37, 3, 0, "veryLow"),
  CODESIZE: op(0x38, 0, 1, "base"),
  CODECOPY: op(0x39, 3, 0, "veryLow"),
  GASPRICE: op(0x3a, 0, 1, "base"),
  EXTCODESIZE: op(0x3b, 1, 1, "extCodeSize"),
  EXTCODECOPY: op(0x3c, 4, 0, "extCodeCopy"),
  RETURNDATASIZE: op(0x3d, 0, 1, "base"),
  RETURNDATACOPY: op(0x3e, 3, 0, "veryLow"),
  EXTCODEHASH: op(0x3f, 1, 1, "extCodeHash"),
  BLOCKHASH: op(0x40, 1, 1, "blockhash"),
  COINBASE: op(0x41, 0, 1, "base"),
  TIMESTAMP: op(0x42, 0, 1, "base"),
  NUMBER: op(0x43, 0, 1, "base"),
  PREVRANDAO: op(0x44, 0, 1, "base"),
  GASLIMIT: op(0x45, 0, 1, "base"),
  CHAINID: op(0x46, 0, 1, "base"),
  SELFBALANCE: op(0x47, 0, 1, "low"),
  BASEFEE: op(0x48, 0, 1, "base"),
  BLOBHASH: op(0x49, 1, 1, "veryLow"),
  BLOBBASEFEE: op(0x4a, 0, 1, "base"),
  SLOTNUM: op(0x4b, 0, 1, "base"),
  POP: op(0x50, 1, 0, "base"),
  MLOAD: op(0x51, 1, 1, "veryLow"),
  MSTORE: op(0x52, 2, 0, "veryLow"),
  MSTORE8: op(0x53, 2, 0, "veryLow"),
  SLOAD: op(0x54, 1, 1, "sload"),
  SSTORE: op(0x55, 2, 0, 0),
  JUMP: op(0x56, 1, 0, "mid"),
  JUMPI: op(0x57, 2, 0, "high"),
  PC: op(0x58, 0, 1, "base"),
  MSIZE: op(0x59, 0, 1, "base"),
  GAS: op(0x5a, 0, 1, "base"),
  JUMPDEST: op(0x5b, 0, 0, "jumpdest"),
  TLOAD: op(0x5c, 1, 1, "transientAccess"),
  TSTORE: op(0x5d, 2, 0, "transientAccess"),
  MCOPY: op(0x5e, 3, 0, "veryLow"),
  PUSH0: op(0x5f, 0, 1, "base"),
  ...family("PUSH", 1, 32, (n) => op(0x5f + n, 0, 1, "veryLow", n)),
  ...family("DUP", 1, 16, (n) => op(0x7f + n, n, n + 1, "veryLow")),
  ...family("SWAP", 1, 16, (n) => op(0x8f + n, n + 1, n + 1, "veryLow")),
  ...family("LOG", 0, 4, (n) => op(0xa0 + n, n + 2, 0, "log")),
  DUPN: op(0xe6, 0, 1, "veryLow", 1),
  SWAPN: op(0xe7, 0, 0, "veryLow", 1),
  EXCHANGE: op(0xe8, 0, 0, "veryLow", 1),
  CREATE: op(0xf0, 3, 1, "create"),
  CALL: op(0xf1, 7, 1, "call"),
  CALLCODE: op(0xf2, 7, 1, "call"),
  RETURN: op(0xf3, 2, 0, 0),
  DELEGATECALL: op(0xf4, 6, 1, "call"),
  CREATE2: op(0xf5, 4, 1, "create"),
  STATICCALL: op(0xfa, 6, 1, "call"),
  REVERT: op(0xfd, 2, 0, 0),
  INVALID: op(0xfe, 0, 0, 0),
  SELFDESTRUCT: op(0xff, 1, 0, "selfdestruct"),
};

export type OpcodeName = keyof typeof OPCODES;

/** The depth that the immediate of DUPN or SWAPN stands for (EIP-8024); undefined for a forbidden byte. */
export function decodeStackDepth(immediate: number): number | undefined {
  return immediate > 90 && immediate < 128 ? undefined : (immediate + 145) % 256;
}

/** The two depths below the top that the immediate of EXCHANGE stands for; undefined for a forbidden byte. */
export function decodeStackPair(immediate: number): [number, number] | undefined {
  if (immediate > 81 && immediate < 128) return undefined;
  const high = (immediate ^ 143) >> 4;
  const low = (immediate ^ 143) & 15;
  return high < low ? [high + 1, low + 1] : [low + 1, 29 - high];
}
