/** Specs after checking, with every default applied: protocol objects, ready to execute. */
import type { Fork } from "../../forks/index.js";
import type {
  Account,
  Address,
  Alloc,
  BlockAccessList,
  BlockFields,
  ExceptionName,
  Hash,
  Header,
  HeaderField,
  Hex,
  Transaction,
  Values,
} from "../../types/index.js";

/** Chooses the address of each account that `pre` makes. It is asked once an account, in the test's order. */
export interface AddressSource {
  contractAddress(account: Account): Address;
  /** The secret key of a new EOA. */
  eoaKey(account: Account): Hex;
  /** The address of a contract that exists already. */
  stubAddress?(name: string): Address;
}

export interface ExpectedAccount {
  readonly nonce?: bigint;
  readonly balance?: bigint;
  readonly code?: Uint8Array;
  /** Exact: a slot that is not listed must be zero. */
  readonly storage?: ReadonlyMap<bigint, bigint | "any">;
  /** The author's names for slots. */
  readonly hints?: ReadonlyMap<bigint, string>;
}

/** `null` demands absence. */
export type ExpectedState = ReadonlyMap<Address, ExpectedAccount | null>;

export interface ExpectedLog {
  readonly address?: Address;
  readonly topics?: readonly Hash[];
  readonly data?: Uint8Array;
}

export interface ExpectedReceipt {
  readonly status?: boolean;
  readonly gasUsed?: bigint;
  readonly cumulativeGasUsed?: bigint;
  readonly logs?: readonly ExpectedLog[];
}

/** Says what is wrong with a transaction's output, or gives undefined. */
export type OutputCheck = (output: Uint8Array) => string | undefined;

export interface ResolvedTransaction {
  readonly signed: Transaction;
  /** What a block holds. It is the encoding of `signed`, unless the test corrupted it. */
  readonly bytes: Uint8Array;
  /** Absent when the test gave the signature itself. */
  readonly secretKey?: Hex;
  /** The fields that the test left to their defaults, such as `gasLimit`, `nonce` and `gasPrice`. */
  readonly defaulted: ReadonlySet<string>;
  /** The transaction must be rejected for one of these reasons. Empty for a valid one. */
  readonly error: readonly ExceptionName[];
  readonly expectedReceipt?: ExpectedReceipt;
  readonly expectedOutput?: OutputCheck;
}

/** The inputs of a block. A value that is absent is derived from the parent, or is the fork's default. */
export interface ResolvedEnvironment extends BlockFields {
  readonly coinbase: Address;
  readonly gasLimit: bigint;
  readonly number: bigint;
  readonly timestamp: bigint;
  readonly extraData: Uint8Array;
  readonly difficulty?: bigint;
  readonly prevRandao?: Hash;
}

/** Header fields to compare or to overwrite. `null` stands for a field that is absent. */
export type HeaderPatch = { readonly [Field in HeaderField]?: Header[Field] | null };

export interface ResolvedAccessListExpectation {
  /** The ways in which a list differs from the expectation. */
  mismatches(list: BlockAccessList): string[];
  /** Corrupts the list once it has met the expectation. */
  readonly modify?: (list: BlockAccessList) => BlockAccessList;
  readonly modifyRlp?: (rlp: Uint8Array) => Uint8Array;
}

export interface ResolvedOmmer {
  readonly number: bigint;
  readonly overrides: HeaderPatch;
}

/** What a test may say about a block, in a blockchain test or in the block derived from a state test. */
export interface BlockChecks {
  /** The block must be rejected for one of these reasons. Empty for a valid one. */
  readonly exception: readonly ExceptionName[];
  readonly headerVerify?: HeaderPatch;
  readonly rlpModifier?: HeaderPatch;
  readonly expectedBlockAccessList?: ResolvedAccessListExpectation;
  readonly engineApiErrorCode?: number;
}

export interface ResolvedBlock extends BlockChecks {
  readonly env: ResolvedEnvironment;
  readonly txs: readonly ResolvedTransaction[];
  readonly ommers?: readonly ResolvedOmmer[];
  /** What comes beside the payload, and is in no block. */
  readonly parameters?: Values;
  readonly expectedPayloadStatus?: Readonly<Record<string, boolean>>;
  /** Replaces the requests that execution gave. */
  readonly requests?: readonly Uint8Array[];
  readonly expectedPostState?: ExpectedState;
  readonly executeInvalidTransaction?: boolean;
  readonly omitFromBody?: readonly string[];
  /** Puts every single-fault corruption of the block's access list before the block. */
  readonly invalidAccessListVariants?: boolean;
}

interface ResolvedCase {
  readonly fork: Fork;
  readonly chainId: bigint;
}

interface ResolvedWithState extends ResolvedCase {
  /** The test's own accounts, in the order in which it made them, without the system contracts. */
  readonly pre: Alloc;
  /** The key of each EOA that `pre` made. */
  readonly keys: ReadonlyMap<Address, Hex>;
  /** The author's names for accounts. */
  readonly labels: ReadonlyMap<Address, string>;
  /** The addresses that the test chose itself. One that `pre` lacks must be absent, even a system contract's. */
  readonly placed: ReadonlySet<Address>;
  /** The accounts that stand in for contracts which a live chain has already. */
  readonly stubs: ReadonlySet<Address>;
  readonly post: ExpectedState;
  /** Keeps the case out of the pre-allocation groups that have another salt. */
  readonly groupSalt?: string;
}

export interface ResolvedStateSpec extends ResolvedWithState {
  readonly kind: "state";
  readonly env: ResolvedEnvironment;
  readonly tx: ResolvedTransaction;
  readonly expectedStateRoot?: Hex;
  /** For the block that is derived from the test. */
  readonly block: BlockChecks;
}

export interface ResolvedBenchmark {
  /** The most gas that the measured block may use. */
  readonly budget: bigint;
  /** Absent when the gas used is not checked. */
  readonly expectedGasUsed?: { readonly least: bigint; readonly most: bigint };
  readonly targetOpcode?: string;
  /** Must run at least once, where there is no `targetOpcode`. */
  readonly reachedOpcode?: string;
  /** How often the target opcode should run, under `--fixed-opcode-count`. */
  readonly opcodeCount?: number;
  /** Whether exceptional halts are part of the workload. */
  readonly allowHalts: boolean;
}

export interface ResolvedChainSpec extends ResolvedWithState {
  readonly kind: "blockchain";
  readonly genesis: ResolvedEnvironment;
  readonly blocks: readonly ResolvedBlock[];
  /** Makes the last block a measured one. */
  readonly benchmark?: ResolvedBenchmark;
}

export interface ResolvedTransactionSpec extends ResolvedCase {
  readonly kind: "transaction";
  readonly bytes: Uint8Array;
  readonly error: readonly ExceptionName[];
}

/** A benchmark resolves to a chain whose last block is the measured one. */
export type ResolvedSpec = ResolvedStateSpec | ResolvedChainSpec | ResolvedTransactionSpec;
