/** The instruction set, from appendices G and H of the Yellow Paper and from the EIPs that add to it. */
import { type Bytecode, bytecode, type Fork, type ForkName, Op, push, testGroup } from "evmfill";
import { memoryGas, range } from "../../helpers/index.js";

export const yellowPaper = testGroup().referenceSpec("https://ethereum.github.io/yellowpaper/paper.pdf");

export const STACK_LIMIT = 1024;
export const CALL_DEPTH_LIMIT = 1024;

export const Gas = {
  exp: 10,
  expByte: 10,
  keccak: 30,
  keccakWord: 6,
  copy: 3,
  copyWord: 3,
  log: 375,
  logTopic: 375,
  logByte: 8,
  sstoreSet: 20_000,
  sstoreReset: 5_000,
  sstoreClearRefund: 15_000,
  callValue: 9_000,
  callStipend: 2_300,
  newAccount: 25_000,
  create: 32_000,
  codeDepositByte: 200,
} as const;

export interface Instruction {
  readonly name: string;
  readonly byte: number;
  readonly pops: number;
  readonly pushes: number;
  /** With operands of zero. It is absent where it depends on the state or on the fork. */
  readonly gas?: number;
  readonly since: ForkName;
}

/** Instructions with consecutive bytes that are alike in all else. */
function run(
  byte: number,
  names: string,
  pops: number,
  pushes: number,
  gas?: number,
  since: ForkName = "Frontier",
): Instruction[] {
  return names.split(" ").map((name, index) => ({ name, byte: byte + index, pops, pushes, gas, since }));
}

export const INSTRUCTIONS: readonly Instruction[] = [
  run(0x00, "STOP", 0, 0, 0),
  run(0x01, "ADD", 2, 1, 3),
  run(0x02, "MUL", 2, 1, 5),
  run(0x03, "SUB", 2, 1, 3),
  run(0x04, "DIV SDIV MOD SMOD", 2, 1, 5),
  run(0x08, "ADDMOD MULMOD", 3, 1, 8),
  run(0x0a, "EXP", 2, 1, Gas.exp),
  run(0x0b, "SIGNEXTEND", 2, 1, 5),
  run(0x10, "LT GT SLT SGT EQ", 2, 1, 3),
  run(0x15, "ISZERO", 1, 1, 3),
  run(0x16, "AND OR XOR", 2, 1, 3),
  run(0x19, "NOT", 1, 1, 3),
  run(0x1a, "BYTE", 2, 1, 3),
  run(0x1b, "SHL SHR SAR", 2, 1, 3, "Constantinople"),
  run(0x1e, "CLZ", 1, 1, 5, "Osaka"),
  run(0x20, "SHA3", 2, 1, Gas.keccak),
  run(0x30, "ADDRESS", 0, 1, 2),
  run(0x31, "BALANCE", 1, 1),
  run(0x32, "ORIGIN CALLER CALLVALUE", 0, 1, 2),
  run(0x35, "CALLDATALOAD", 1, 1, 3),
  run(0x36, "CALLDATASIZE", 0, 1, 2),
  run(0x37, "CALLDATACOPY", 3, 0, Gas.copy),
  run(0x38, "CODESIZE", 0, 1, 2),
  run(0x39, "CODECOPY", 3, 0, Gas.copy),
  run(0x3a, "GASPRICE", 0, 1, 2),
  run(0x3b, "EXTCODESIZE", 1, 1),
  run(0x3c, "EXTCODECOPY", 4, 0),
  run(0x3d, "RETURNDATASIZE", 0, 1, 2, "Byzantium"),
  run(0x3e, "RETURNDATACOPY", 3, 0, Gas.copy, "Byzantium"),
  run(0x3f, "EXTCODEHASH", 1, 1, undefined, "Constantinople"),
  run(0x40, "BLOCKHASH", 1, 1, 20),
  run(0x41, "COINBASE TIMESTAMP NUMBER PREVRANDAO GASLIMIT", 0, 1, 2),
  run(0x46, "CHAINID", 0, 1, 2, "Istanbul"),
  run(0x47, "SELFBALANCE", 0, 1, 5, "Istanbul"),
  run(0x48, "BASEFEE", 0, 1, 2, "London"),
  run(0x49, "BLOBHASH", 1, 1, 3, "Cancun"),
  run(0x4a, "BLOBBASEFEE", 0, 1, 2, "Cancun"),
  run(0x4b, "SLOTNUM", 0, 1, 2, "Amsterdam"),
  run(0x50, "POP", 1, 0, 2),
  run(0x51, "MLOAD", 1, 1, 3 + memoryGas(32)),
  run(0x52, "MSTORE MSTORE8", 2, 0, 3 + memoryGas(32)),
  run(0x54, "SLOAD", 1, 1),
  run(0x55, "SSTORE", 2, 0),
  run(0x56, "JUMP", 1, 0, 8),
  run(0x57, "JUMPI", 2, 0, 10),
  run(0x58, "PC MSIZE GAS", 0, 1, 2),
  run(0x5b, "JUMPDEST", 0, 0, 1),
  run(0x5c, "TLOAD", 1, 1, 100, "Cancun"),
  run(0x5d, "TSTORE", 2, 0, 100, "Cancun"),
  run(0x5e, "MCOPY", 3, 0, Gas.copy, "Cancun"),
  run(0x5f, "PUSH0", 0, 1, 2, "Shanghai"),
  range(1, 32).flatMap((n) => run(0x5f + n, `PUSH${n}`, 0, 1, 3)),
  range(1, 16).flatMap((n) => run(0x7f + n, `DUP${n}`, n, n + 1, 3)),
  range(1, 16).flatMap((n) => run(0x8f + n, `SWAP${n}`, n + 1, n + 1, 3)),
  range(0, 4).flatMap((n) => run(0xa0 + n, `LOG${n}`, n + 2, 0, Gas.log + n * Gas.logTopic)),
  run(0xf0, "CREATE", 3, 1),
  run(0xf1, "CALL CALLCODE", 7, 1),
  run(0xf3, "RETURN", 2, 0, 0),
  run(0xf4, "DELEGATECALL", 6, 1, undefined, "Homestead"),
  run(0xf5, "CREATE2", 4, 1, undefined, "Constantinople"),
  run(0xfa, "STATICCALL", 6, 1, undefined, "Byzantium"),
  run(0xff, "SELFDESTRUCT", 1, 0),
].flat();

/** Bytes with tests of their own: REVERT never succeeds, and the operands of EIP-8024 depend on an immediate. */
export const OTHER_BYTES: ReadonlyMap<number, ForkName> = new Map([
  [0xfd, "Byzantium"],
  [0xe6, "Amsterdam"],
  [0xe7, "Amsterdam"],
  [0xe8, "Amsterdam"],
]);

export function instructionsOn(fork: Fork): Instruction[] {
  return INSTRUCTIONS.filter(({ since }) => fork.gte(since));
}

/** The instruction after `count` operands. They are zero, but for JUMP's, which leads to a JUMPDEST after it. */
export function withOperands({ name, byte, pops }: Instruction, count = pops): Bytecode {
  if (name === "JUMP") return bytecode(push(3).repeat(count), Op.JUMP, Op.JUMPDEST);
  return bytecode(push(0).repeat(count), Uint8Array.of(byte));
}
