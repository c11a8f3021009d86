/** What the author of an EIP writes. docs/eip-interface.md is its manual. */
import type {
  Address,
  ExceptionName,
  Field,
  Hash,
  HeaderField,
  Hex,
  Quantity,
  Receipt,
  RecordShape,
  Scalar,
  ScalarShape,
  Signature,
  TransactionField,
  TxType,
  UnsignedTransaction,
} from "../types/index.js";
import type { OpcodeName } from "./opcodes.js";
import type { GasParameter, Limit, Switch } from "./parameters.js";
import type {
  BlockBody,
  BlockResult,
  BlockScope,
  EipHeader,
  EipTransaction,
  ExceptionText,
  ForkParameters,
  MeteredScope,
  OpcodeFunction,
  PayloadScope,
  PrecompileContext,
  StateReader,
  TransactionScope,
} from "./scopes.js";

export interface Replacing {
  /** Takes the place of what the fork has at this byte, address, type or name. Without it, that is a clash. */
  readonly replaces?: boolean;
}

export interface OpcodeDefinition extends Replacing {
  readonly name: string;
  readonly byte: number;
  readonly pops: number;
  readonly pushes: number;
  /** How many bytes of code after the opcode are its operand. As with EIP-8024, a JUMPDEST among them stays one. */
  readonly immediate?: number;
  readonly gas: GasParameter | number;
  readonly execute: OpcodeFunction;
}

export interface PrecompileDefinition extends Replacing {
  readonly address: Quantity;
  readonly gas: GasParameter | number | ((input: Uint8Array) => number);
  /** The output, or undefined for a failure that burns the call's gas. */
  readonly run: (input: Uint8Array, context: PrecompileContext) => Uint8Array | undefined;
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

export interface SystemContractRole {
  readonly address: Address;
  /** The header value that the contract is called with before a block's transactions. */
  readonly calledWith?: "parentBeaconBlockRoot" | "parentHash";
  /** Makes the contract a source of requests: its output when called after the transactions. */
  readonly requestType?: number;
  /** Makes the contract a source of deposit requests: its logs. */
  readonly logsDeposits?: boolean;
}

export interface SystemContractDefinition extends SystemContractRole {
  /** Hex, bytes, or code built with `Op`. */
  readonly code: Hex | Uint8Array | { readonly hex: Hex };
  readonly storage?: Readonly<Record<string | number, Quantity>>;
}

/**
 * With none of `fromParent`, `fromBody` and `fromResult`, the field is an input: a test gives it, and the payload and
 * the environment carry it.
 */
export interface HeaderFieldDefinition extends Field<ScalarShape>, Replacing {
  /** Of an input, or of a field that follows from a parent where there is none. Otherwise zero. */
  readonly default?: Scalar;
  /** The field is known before the block runs, as the base fee is. */
  readonly fromParent?: (parent: EipHeader, rules: ForkParameters) => Scalar;
  /** The field commits to the body, so the payload leaves it out. */
  readonly fromBody?: (body: BlockBody) => Scalar;
  /** The field is known once the block has run. */
  readonly fromResult?: (result: BlockResult, rules: ForkParameters) => Scalar;
  /** The payload leaves the field out, and a client works it out from these values of the payload, by name. */
  readonly fromPayload?: (values: Readonly<Record<string, unknown>>) => Scalar;
  /** For a wrong value, where the value follows from something. */
  readonly exception?: ExceptionText;
  /** The key in a state fixture's and a transition tool's `env`. The default is the name. */
  readonly envKey?: string;
}

/** A part of the block after the ommers. A test gives it, and the payload and a transition tool's `env` carry it. */
export interface BodyFieldDefinition extends Field {
  /** Completes what a test wrote, before that is checked against the shape. */
  readonly fromTest?: (given: unknown) => unknown;
}

/** An argument of `engine_newPayload`. It is the header field of its name, or follows from the block, or a test gives it. */
export interface PayloadParameterDefinition extends Field {
  /** In `params`, where the payload is at 0. */
  readonly position: number;
  readonly fromResult?: (result: BlockResult) => unknown;
  /** Flags that the answer to a valid payload has, by name. */
  readonly status?: Readonly<Record<string, (scope: PayloadScope) => boolean>>;
}

export interface EngineVersions {
  readonly newPayload: number;
  readonly forkchoiceUpdated: number;
  readonly getPayload: number;
}

/** A fork has the highest version of each method that its EIPs declare. */
export interface EngineDefinition extends Partial<EngineVersions> {
  /** Header fields that these versions carry too. A fork that lacks one has no engine API. */
  readonly needs?: readonly string[];
}

/** What a field's `fromTest` may use. */
export interface TestTools {
  readonly chainId: bigint;
  /** The transaction so far: fields that have a `fromTest` are read last, in order, and are empty until then. */
  readonly tx: EipTransaction;
  /** The hash of `tx`, as a sender would sign it. */
  readonly signingHash: Hash;
  /** The test's `sender`, which signs by default. */
  readonly signer: { readonly address: Address; readonly key: Hex };
  sign(digest: Hash | Uint8Array, signer?: { readonly key: Hex }): Signature;
  /** The nonce that an account will have, as far as the test's transactions tell. */
  nonceOf(address: Address): bigint;
  /** Notes that the transaction will use that nonce. */
  useNonce(address: Address): void;
}

export interface TransactionFieldDefinition extends Field {
  /** Completes what a test wrote, or left out, before that is checked against the shape. This is where to sign. */
  readonly fromTest?: (given: unknown, tools: TestTools) => unknown;
  /** For an encoding that does not fit the shape. The default is RLP_INVALID_HEADER. */
  readonly exception?: ExceptionText;
}

export interface TransactionOutcome {
  readonly success: boolean;
  /** Who pays for the gas used, when `execute` has returned. The default is the sender. */
  readonly payer?: Address;
  /** Values for the type's own receipt. */
  readonly receipt?: Readonly<Record<string, unknown>>;
}

export interface TxTypeDefinition extends Replacing {
  readonly type: number;
  /** In encoding order: standard fields by name, and the type's own. `v`, `r` and `s` follow. */
  readonly fields: readonly (TransactionField | TransactionFieldDefinition)[];
  /** Names the sender of a type that has no `v`, `r` and `s`. Proving it is then the type's own task. */
  sender?(tx: EipTransaction): Address;
  /** Values for standard fields that the type does not encode, such as a gas limit that is a sum. */
  implies?(tx: EipTransaction): Partial<Omit<UnsignedTransaction, "type">>;
  /** Runs after the sender has paid, before the call. It stays if the call fails. */
  beforeCall?(tx: EipTransaction, scope: MeteredScope): void;
  /** Takes the place of the sender's payment, nonce and call. It runs twice, the first time to see if it is valid. */
  execute?(tx: EipTransaction, scope: TransactionScope): TransactionOutcome;
  /** The receipt's fields, in encoding order: those that `execute` returns, and those of the usual receipt. */
  readonly receipt?: RecordShape;
}

/** A reason for rejection. With none of the three functions it only names one, for `reject`. */
export interface CheckDefinition {
  readonly exception: ExceptionText;
  /** For messages. */
  readonly reason?: string;
  /** By the transaction alone, as in a transaction test. */
  readonly rejectsTransaction?: (tx: EipTransaction, rules: ForkParameters) => boolean;
  /** By the block and the state that the transaction meets. */
  readonly rejectsInclusion?: (tx: EipTransaction, scope: BlockScope<StateReader> & { sender: Address }) => boolean;
  /** By a block that has run. */
  readonly rejectsBlock?: (
    block: BlockResult & { header: EipHeader; body: BlockBody },
    rules: ForkParameters,
  ) => boolean;
}

/** What a transaction's up-front cost depends on. */
export interface TransactionShape {
  readonly data: Uint8Array;
  readonly createsContract: boolean;
  readonly sendsValue: boolean;
  readonly isSelfTransfer: boolean;
  readonly accessListAddresses: number;
  readonly accessListKeys: number;
  readonly authorizations: number;
  /** Absent when a test asks one of the fork's calculators. */
  readonly tx?: EipTransaction;
}

/** Each runs once for every EIP that has it, in the order of the EIPs. Those that take a value return the new one. */
export interface Hooks {
  readonly intrinsicGas: (gas: number, transaction: TransactionShape, rules: ForkParameters) => number;
  readonly floorGas: (gas: number, transaction: TransactionShape, rules: ForkParameters) => number;
  /** Takes the capped refund, the refund counter, and the gas spent before any refund. */
  readonly refund: (refund: bigint, totals: { readonly counter: bigint; readonly spent: bigint }) => bigint;
  readonly receipt: (receipt: Receipt, tx: EipTransaction) => Receipt;
  /** First of all in a block whose parent's fork lacks the EIP. */
  readonly onActivation: (scope: BlockScope) => void;
  /** After the system calls that open a block. */
  readonly beforeBlock: (scope: BlockScope) => void;
  /** After the transactions and rewards, before the requests are collected. */
  readonly afterBlock: (scope: BlockScope) => void;
}

export const HOOK_NAMES = [
  "intrinsicGas",
  "floorGas",
  "refund",
  "receipt",
  "onActivation",
  "beforeBlock",
  "afterBlock",
] as const satisfies (keyof Hooks)[];

export interface Mining {
  readonly reward: bigint;
  readonly difficultyFormula: "frontier" | "homestead" | "ommerAware";
  readonly bombDelay: bigint;
}

/** What an EIP changes in the fork that takes it. A name or a number in a list stands for the built-in one. */
export interface EipChanges extends Partial<Hooks> {
  /** EIPs that the fork must have too. */
  readonly requires?: readonly number[];
  readonly gas?: Readonly<Partial<Record<GasParameter, number>>>;
  readonly limits?: Readonly<Partial<Record<Limit, number>>>;
  readonly switches?: Readonly<Partial<Record<Switch, boolean>>>;
  readonly mining?: Partial<Mining>;
  readonly opcodes?: readonly (OpcodeName | OpcodeDefinition)[];
  readonly precompiles?: readonly (PrecompileName | PrecompileDefinition)[];
  readonly systemContracts?: readonly SystemContractDefinition[];
  readonly txTypes?: readonly (TxType | TxTypeDefinition)[];
  readonly headerFields?: readonly (HeaderField | HeaderFieldDefinition)[];
  readonly bodyFields?: readonly BodyFieldDefinition[];
  readonly payloadParameters?: readonly PayloadParameterDefinition[];
  readonly engine?: EngineDefinition;
  readonly checks?: readonly (ExceptionName | CheckDefinition)[];
}
