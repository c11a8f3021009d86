import type { Account, Address, ExceptionName, HeaderField, TxType } from "../types/index.js";
import type { OpcodeShape } from "./opcodes.js";
import type { GasParameter, Limit, Switch } from "./parameters.js";

/** What a user's own opcode can see and do. Memory and storage are charged for as the built-in opcodes are. */
export interface OpcodeContext {
  readonly address: Address;
  readonly caller: Address;
  readonly value: bigint;
  readonly input: Uint8Array;
  readonly block: { readonly number: bigint; readonly timestamp: bigint; readonly coinbase: Address };
  /** Charges gas on top of the opcode's fixed cost. */
  charge(gas: number): void;
  /** Ends the frame as an exceptional halt. */
  halt(): never;
  readMemory(offset: bigint, size: bigint): Uint8Array;
  writeMemory(offset: bigint, data: Uint8Array): void;
  sload(slot: bigint): bigint;
  sstore(slot: bigint, value: bigint): void;
  balance(address: Address): bigint;
}

/** Takes the popped words, top of the stack first, and returns the words to push, top first. */
export type OpcodeFunction = (operands: bigint[], context: OpcodeContext) => readonly bigint[];

export interface Opcode extends OpcodeShape {
  readonly name: string;
  /** Present on a user's own opcode only. */
  readonly execute?: OpcodeFunction;
}

export interface Precompile {
  gas(input: Uint8Array, rules: Rules): number;
  /** The output, or undefined for a failure that burns the call's gas. */
  run(input: Uint8Array, rules: Rules): Uint8Array | undefined;
}

export const PRECOMPILE_NUMBERS = {
  ecrecover: 0x01,
  sha256: 0x02,
  ripemd160: 0x03,
  identity: 0x04,
  modexp: 0x05,
  bn254Add: 0x06,
  bn254Mul: 0x07,
  bn254Pairing: 0x08,
  blake2f: 0x09,
  pointEvaluation: 0x0a,
  bls12G1Add: 0x0b,
  bls12G1Msm: 0x0c,
  bls12G2Add: 0x0d,
  bls12G2Msm: 0x0e,
  bls12Pairing: 0x0f,
  bls12MapG1: 0x10,
  bls12MapG2: 0x11,
  p256Verify: 0x100,
};

export type PrecompileName = keyof typeof PRECOMPILE_NUMBERS;

export interface SystemContract {
  readonly address: Address;
  /** What blockchain fixtures hold at the address at genesis. */
  readonly account: Account;
  /** The header value that the contract is called with before a block's transactions. */
  readonly calledWith?: "parentBeaconBlockRoot" | "parentHash";
  /** Makes the contract a source of requests: its output when called after the transactions. */
  readonly requestType?: number;
  /** Makes the contract a source of deposit requests: its logs. */
  readonly logsDeposits?: boolean;
}

export interface Mining {
  readonly reward: bigint;
  readonly difficultyFormula: "frontier" | "homestead" | "ommerAware";
  readonly bombDelay: bigint;
}

export interface EngineVersions {
  readonly newPayload: number;
  readonly forkchoiceUpdated: number;
  readonly getPayload: number;
}

/** All that the VM knows of a fork. */
export interface Rules extends Readonly<Record<Switch, boolean>> {
  readonly gas: Readonly<Record<GasParameter, number>>;
  readonly limits: Readonly<Record<Limit, number>>;
  readonly mining: Mining;
  /** By byte. */
  readonly opcodes: ReadonlyMap<number, Opcode>;
  readonly precompiles: ReadonlyMap<Address, PrecompileName | Precompile>;
  readonly txTypes: readonly TxType[];
  /** In encoding order. */
  readonly headerFields: readonly HeaderField[];
  readonly systemContracts: readonly SystemContract[];
  /** The faults for which a transaction or a block is rejected. */
  readonly checks: ReadonlySet<ExceptionName>;
}
