import { fixedGas, type Opcode, type OpcodeName, type Rules } from "../../forks/index.js";
import type { Frame } from "./frame.js";
import { INVALID_OPCODE } from "./halt.js";
import * as arithmetic from "./instructions/arithmetic.js";
import * as bitwise from "./instructions/bitwise.js";
import * as block from "./instructions/block.js";
import { call } from "./instructions/call.js";
import * as comparison from "./instructions/comparison.js";
import * as controlFlow from "./instructions/control-flow.js";
import { create } from "./instructions/create.js";
import { eipOpcode } from "./instructions/eip-opcode.js";
import * as environment from "./instructions/environment.js";
import { log } from "./instructions/log.js";
import * as memory from "./instructions/memory.js";
import { selfdestruct } from "./instructions/selfdestruct.js";
import * as stack from "./instructions/stack.js";
import * as storage from "./instructions/storage.js";

type Run = (frame: Frame) => void;

export interface Instruction {
  /** Runs with `frame.pc` past the opcode, the stack's height checked and the fixed gas paid. */
  readonly run: Run;
  readonly gas: number;
  readonly minHeight: number;
  readonly maxHeight: number;
}

function invalid(frame: Frame): void {
  frame.end(INVALID_OPCODE);
}

/** Opcodes that come in numbered families, by prefix. */
const FAMILIES = { PUSH: stack.push, DUP: stack.dup, SWAP: stack.swap, LOG: log };
type Family = keyof typeof FAMILIES;

const SINGLES: Record<Exclude<OpcodeName, `${Family}${number}`>, Run> = {
  ADD: arithmetic.add,
  MUL: arithmetic.mul,
  SUB: arithmetic.sub,
  DIV: arithmetic.div,
  SDIV: arithmetic.sdiv,
  MOD: arithmetic.mod,
  SMOD: arithmetic.smod,
  ADDMOD: arithmetic.addmod,
  MULMOD: arithmetic.mulmod,
  EXP: arithmetic.exp,
  SIGNEXTEND: arithmetic.signextend,
  LT: comparison.lt,
  GT: comparison.gt,
  SLT: comparison.slt,
  SGT: comparison.sgt,
  EQ: comparison.eq,
  ISZERO: comparison.iszero,
  AND: bitwise.and,
  OR: bitwise.or,
  XOR: bitwise.xor,
  NOT: bitwise.not,
  BYTE: bitwise.byte,
  SHL: bitwise.shl,
  SHR: bitwise.shr,
  SAR: bitwise.sar,
  CLZ: bitwise.clz,
  ADDRESS: environment.address,
  BALANCE: environment.balance,
  ORIGIN: environment.origin,
  CALLER: environment.caller,
  CALLVALUE: environment.callvalue,
  CALLDATALOAD: environment.calldataload,
  CALLDATASIZE: environment.calldatasize,
  CALLDATACOPY: environment.calldatacopy,
  CODESIZE: environment.codesize,
  CODECOPY: environment.codecopy,
  GASPRICE: environment.gasprice,
  EXTCODESIZE: environment.extcodesize,
  EXTCODECOPY: environment.extcodecopy,
  RETURNDATASIZE: environment.returndatasize,
  RETURNDATACOPY: environment.returndatacopy,
  EXTCODEHASH: environment.extcodehash,
  SELFBALANCE: environment.selfbalance,
  BLOBHASH: environment.blobhash,
  BLOCKHASH: block.blockhash,
  COINBASE: block.coinbase,
  TIMESTAMP: block.timestamp,
  NUMBER: block.number,
  PREVRANDAO: block.prevrandao,
  GASLIMIT: block.gaslimit,
  CHAINID: block.chainid,
  BASEFEE: block.basefee,
  BLOBBASEFEE: block.blobbasefee,
  SLOTNUM: block.slotnum,
  POP: stack.pop,
  DUPN: stack.dupn,
  SWAPN: stack.swapn,
  EXCHANGE: stack.exchange,
  MLOAD: memory.mload,
  MSTORE: memory.mstore,
  MSTORE8: memory.mstore8,
  MSIZE: memory.msize,
  MCOPY: memory.mcopy,
  SHA3: memory.sha3,
  SLOAD: storage.sload,
  SSTORE: storage.sstore,
  TLOAD: storage.tload,
  TSTORE: storage.tstore,
  STOP: controlFlow.stop,
  JUMP: controlFlow.jump,
  JUMPI: controlFlow.jumpi,
  JUMPDEST: controlFlow.jumpdest,
  PC: controlFlow.pc,
  GAS: controlFlow.gas,
  REVERT: controlFlow.revert,
  RETURN: controlFlow.returnOutput,
  CALL: call("CALL"),
  CALLCODE: call("CALLCODE"),
  DELEGATECALL: call("DELEGATECALL"),
  STATICCALL: call("STATICCALL"),
  CREATE: create("CREATE"),
  CREATE2: create("CREATE2"),
  SELFDESTRUCT: selfdestruct,
  INVALID: invalid,
};

function implementationOf(opcode: Opcode): Run {
  if (opcode.execute) return eipOpcode(opcode, opcode.execute);
  const [, family, n] = /^(PUSH|DUP|SWAP|LOG)(\d+)$/.exec(opcode.name) ?? [];
  return family ? FAMILIES[family as Family](Number(n)) : SINGLES[opcode.name as keyof typeof SINGLES];
}

function buildTable(rules: Rules): readonly Instruction[] {
  return Array.from({ length: 256 }, (_, byte): Instruction => {
    const opcode = rules.opcodes.get(byte);
    if (!opcode) return { run: invalid, gas: 0, minHeight: 0, maxHeight: rules.limits.stack };
    const maxHeight = rules.limits.stack + opcode.pops - opcode.pushes;
    return { run: implementationOf(opcode), gas: fixedGas(rules, opcode), minHeight: opcode.pops, maxHeight };
  });
}

const tables = new WeakMap<Rules, readonly Instruction[]>();
/** Every call and return asks again, which a comparison answers faster than the map. */
let latest: { readonly rules: Rules; readonly table: readonly Instruction[] } | undefined;

/** One instruction for each of the 256 bytes. */
export function instructionTable(rules: Rules): readonly Instruction[] {
  if (latest?.rules !== rules) {
    latest = { rules, table: tables.get(rules) ?? buildTable(rules) };
    tables.set(rules, latest.table);
  }
  return latest.table;
}
