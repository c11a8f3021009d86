/** The names of each opcode's arguments. Both the types of `Op` and its checks at run time come from here. */
import type { Quantity } from "../../types/index.js";

const MEMORY_RANGE = ["offset", "size"] as const;
const COPY = ["destOffset", ...MEMORY_RANGE] as const;
const CALL_BUFFERS = ["argsOffset", "argsSize", "retOffset", "retSize"] as const;
const CALL_WITH_VALUE = ["gas", "address", "value", ...CALL_BUFFERS] as const;
const CALL_WITHOUT_VALUE = ["gas", "address", ...CALL_BUFFERS] as const;

/** Top of the stack first. */
export const KEYWORDS = {
  SHA3: MEMORY_RANGE,
  BALANCE: ["address"],
  CALLDATALOAD: ["offset"],
  CALLDATACOPY: COPY,
  CODECOPY: COPY,
  EXTCODESIZE: ["address"],
  EXTCODECOPY: ["address", ...COPY],
  RETURNDATACOPY: COPY,
  EXTCODEHASH: ["address"],
  BLOCKHASH: ["blockNumber"],
  BLOBHASH: ["index"],
  MLOAD: ["offset"],
  MSTORE: ["offset", "value"],
  MSTORE8: ["offset", "value"],
  SLOAD: ["key"],
  SSTORE: ["key", "value"],
  JUMP: ["pc"],
  JUMPI: ["pc", "condition"],
  TLOAD: ["key"],
  TSTORE: ["key", "value"],
  MCOPY: COPY,
  LOG0: MEMORY_RANGE,
  LOG1: [...MEMORY_RANGE, "topic1"],
  LOG2: [...MEMORY_RANGE, "topic1", "topic2"],
  LOG3: [...MEMORY_RANGE, "topic1", "topic2", "topic3"],
  LOG4: [...MEMORY_RANGE, "topic1", "topic2", "topic3", "topic4"],
  CREATE: ["value", ...MEMORY_RANGE],
  CALL: CALL_WITH_VALUE,
  CALLCODE: CALL_WITH_VALUE,
  RETURN: MEMORY_RANGE,
  DELEGATECALL: CALL_WITHOUT_VALUE,
  CREATE2: ["value", ...MEMORY_RANGE, "salt"],
  STATICCALL: CALL_WITHOUT_VALUE,
  REVERT: MEMORY_RANGE,
  SELFDESTRUCT: ["address"],
} as const;

/** Facts that an opcode's gas depends on. They add no bytes. Unless given, everything is cold and zero. */
export interface Metadata {
  readonly addressWarm?: boolean;
  readonly keyWarm?: boolean;
  readonly originalValue?: Quantity;
  /** Defaults to `originalValue`. */
  readonly currentValue?: Quantity;
  /** Defaults to 1. */
  readonly newValue?: Quantity;
  readonly dataSize?: Quantity;
  readonly oldMemorySize?: Quantity;
  readonly newMemorySize?: Quantity;
  readonly valueTransfer?: boolean;
  readonly accountNew?: boolean;
  readonly delegatedAddress?: boolean;
  readonly delegatedAddressWarm?: boolean;
  readonly innerCallCost?: Quantity;
  readonly initCodeSize?: Quantity;
  readonly codeDepositSize?: Quantity;
  readonly exponent?: Quantity;
}

export const FLAG_METADATA: readonly string[] = [
  "addressWarm",
  "keyWarm",
  "valueTransfer",
  "accountNew",
  "delegatedAddress",
  "delegatedAddressWarm",
];

const MEMORY = ["oldMemorySize", "newMemorySize"] as const;
const DATA = [...MEMORY, "dataSize"] as const;
const CALL = [...MEMORY, "addressWarm", "delegatedAddress", "delegatedAddressWarm", "innerCallCost"] as const;

export const METADATA_KEYS = {
  EXP: ["exponent"],
  SHA3: DATA,
  BALANCE: ["addressWarm"],
  CALLDATACOPY: DATA,
  CODECOPY: DATA,
  EXTCODESIZE: ["addressWarm"],
  EXTCODECOPY: [...DATA, "addressWarm"],
  RETURNDATACOPY: DATA,
  EXTCODEHASH: ["addressWarm"],
  MLOAD: MEMORY,
  MSTORE: MEMORY,
  MSTORE8: MEMORY,
  SLOAD: ["keyWarm"],
  SSTORE: ["keyWarm", "originalValue", "currentValue", "newValue"],
  MCOPY: DATA,
  LOG0: DATA,
  LOG1: DATA,
  LOG2: DATA,
  LOG3: DATA,
  LOG4: DATA,
  CREATE: [...MEMORY, "initCodeSize", "innerCallCost"],
  CALL: [...CALL, "valueTransfer", "accountNew"],
  CALLCODE: [...CALL, "valueTransfer"],
  RETURN: [...MEMORY, "codeDepositSize"],
  DELEGATECALL: CALL,
  CREATE2: [...MEMORY, "initCodeSize", "innerCallCost"],
  STATICCALL: CALL,
  REVERT: MEMORY,
  SELFDESTRUCT: ["addressWarm", "accountNew"],
} as const satisfies Record<string, readonly (keyof Metadata)[]>;

type Arithmetic = "ADD" | "MUL" | "SUB" | "DIV" | "SDIV" | "MOD" | "SMOD" | "EXP" | "SIGNEXTEND";
type Logic = "LT" | "GT" | "SLT" | "SGT" | "EQ" | "AND" | "OR" | "XOR" | "BYTE" | "SHL" | "SHR" | "SAR";

/** How many arguments the opcodes without keywords take, where it is not zero. */
export type UnnamedArity = Record<"ISZERO" | "NOT" | "CLZ" | "POP", 1> &
  Record<Arithmetic | Logic, 2> &
  Record<"ADDMOD" | "MULMOD", 3>;
