/** What the functions of an EIP can see and do. The VM implements these. */
import type {
  Address,
  BlockAccessList,
  BlockFields,
  Hash,
  Header,
  Receipt,
  Transaction,
  UserBlockFields,
  UserTransactionFields,
} from "../types/index.js";
import type { GasParameter, Limit, Switch } from "./parameters.js";

/** The numbers and switches of the fork that is running. */
export interface ForkParameters extends Readonly<Record<Switch, boolean>> {
  readonly gas: Readonly<Record<GasParameter, number>>;
  readonly limits: Readonly<Record<Limit, number>>;
}

export type ExceptionText = `${"Transaction" | "Block"}Exception.${string}`;

type With<Known, Own> = Omit<Known, keyof Own> & Readonly<Own>;

/** A transaction. It has only the fields of its own type, so look at `type` first. */
export type EipTransaction = With<Omit<Transaction, "type"> & { readonly type: number }, UserTransactionFields>;

export type EipHeader = With<Header, Partial<UserBlockFields>>;

/** What follows the ommers in a block. */
export type BlockBody = With<Pick<BlockFields, "withdrawals">, UserBlockFields>;

/** The inputs of a block: of its header, its body and its payload. */
export type BlockInputs = With<
  BlockFields & Pick<Header, "number" | "timestamp" | "coinbase" | "gasLimit">,
  UserBlockFields
>;

/** Reads are free, and enter the block access list. */
export interface StateReader {
  exists(address: Address): boolean;
  /** No nonce, balance or code (EIP-161). */
  isEmpty(address: Address): boolean;
  balance(address: Address): bigint;
  nonce(address: Address): bigint;
  code(address: Address): Uint8Array;
  storage(address: Address, slot: bigint): bigint;
  transientStorage(address: Address, slot: bigint): bigint;
}

/** Writes are free, enter the block access list, and are undone with their frame. In a static frame they halt it. */
export interface WorldState extends StateReader {
  /** Makes ether, or with a negative amount destroys it. */
  addBalance(address: Address, amount: bigint): void;
  /** Moves ether as a call does, with EIP-7708's log. False, with nothing changed, if `from` has too little. */
  transfer(from: Address, to: Address, value: bigint): boolean;
  setNonce(address: Address, nonce: bigint): void;
  setCode(address: Address, code: Uint8Array): void;
  setStorage(address: Address, slot: bigint, value: bigint): void;
  setTransientStorage(address: Address, slot: bigint, value: bigint): void;
  log(address: Address, topics: readonly bigint[], data: Uint8Array): void;
  addRefund(gas: number): void;
  /** Warms an account, or one of its slots, and says whether it was cold. */
  warm(address: Address, slot?: bigint): boolean;
}

export interface BlockScope<State extends StateReader = WorldState> {
  readonly rules: ForkParameters;
  readonly chainId: bigint;
  readonly block: BlockInputs;
  readonly state: State;
}

/** Inside a transaction, with gas to spend. A charge that cannot be paid halts. */
export interface MeteredScope extends BlockScope {
  /** Absent in a system call. */
  readonly tx: EipTransaction | undefined;
  readonly origin: Address;
  gasLeft(): bigint;
  charge(gas: number): void;
  /** Charges state gas (EIP-8037). A negative amount gives back what growth that was undone had cost. */
  chargeState(gas: number): void;
  /** Warms an account, or one of its slots, and charges the fork's price of a warm or cold access (EIP-2929). */
  access(address: Address, slot?: bigint): void;
  /** Ends the frame as an exceptional halt. */
  halt(): never;
}

export interface PrecompileContext extends MeteredScope {
  /** The account that the frame acts as. */
  readonly address: Address;
  readonly caller: Address;
  readonly value: bigint;
  readonly isStatic: boolean;
}

export interface CallRequest {
  readonly to: Address;
  /** The default is CALL. */
  readonly kind?: "CALL" | "CALLCODE" | "DELEGATECALL" | "STATICCALL";
  /** The default is the account that runs the opcode, or the sender of the transaction. */
  readonly caller?: Address;
  readonly value?: bigint;
  readonly input?: Uint8Array;
  /** The most to forward. The default is all that may be. */
  readonly gas?: bigint;
}

export interface CallResult {
  readonly success: boolean;
  readonly output: Uint8Array;
  readonly gasUsed: bigint;
  readonly stateGasUsed: bigint;
  readonly logs: Receipt["logs"];
}

/** What an opcode returns in place of its words, when a call or the end of the frame comes first. */
export interface Continuation {
  readonly isContinuation: true;
}

/** What an opcode can see and do. `sload`, `sstore`, `balance` and memory are charged for as the built-in opcodes are. */
export interface OpcodeContext extends PrecompileContext {
  readonly input: Uint8Array;
  readonly code: Uint8Array;
  /** Where the opcode is. */
  readonly pc: number;
  /** The bytes after the opcode, with zeros past the end of the code. */
  readonly immediate: Uint8Array;
  readMemory(offset: bigint, size: bigint): Uint8Array;
  writeMemory(offset: bigint, data: Uint8Array): void;
  sload(slot: bigint): bigint;
  sstore(slot: bigint, value: bigint): void;
  balance(address: Address): bigint;
  /** Goes on at a JUMPDEST, and halts if there is none. */
  jump(destination: bigint): void;
  /** Goes on at any position. */
  goTo(pc: number): void;
  /** Return this. The call costs only the gas that it forwards, and `then` gives the words to push. */
  call(request: CallRequest, then: (result: CallResult) => readonly bigint[]): Continuation;
  /** Return this, to end the frame as RETURN does. */
  stop(output?: Uint8Array): Continuation;
  /** Return this, to end the frame as REVERT does. */
  revert(output?: Uint8Array): Continuation;
}

/** Takes the popped words, top of the stack first, and returns the words to push, top first. */
export type OpcodeFunction = (operands: bigint[], context: OpcodeContext) => readonly bigint[] | Continuation;

/** For a transaction type that runs in its own way. Its gas is the gas limit less the intrinsic cost. */
export interface TransactionScope extends MeteredScope {
  /** What a unit of gas costs the payer. */
  readonly gasPrice: bigint;
  /** Runs an outermost frame to its end. ORIGIN gives its caller. */
  call(request: CallRequest): CallResult;
  /** Undoes all that `action` did, but for the gas that it spent, unless it returns true. */
  atomically(action: () => boolean): boolean;
  /** Makes the transaction invalid, for an exception among the fork's checks. */
  reject(exception: ExceptionText, reason: string): never;
}

/** A block that has run. A genesis block has no parent, and empty lists. */
export interface BlockResult {
  readonly parent: EipHeader | undefined;
  readonly transactions: readonly EipTransaction[];
  readonly receipts: readonly Receipt[];
  readonly requests: readonly Uint8Array[];
  readonly blockAccessList: BlockAccessList;
}

/** After the last transaction of a block. */
export interface PayloadScope extends BlockScope<StateReader> {
  readonly transactionHashes: readonly Hash[];
  /** The transaction, if these bytes are one that would be valid, and would fit, as the block's next. */
  includable(bytes: Uint8Array): EipTransaction | undefined;
}
