import type { Rules } from "../../forks/index.js";
import type { Address, BlockFields, Hash, Transaction } from "../../types/index.js";
import type { State } from "../state/state.js";
import type { Frame } from "./frame.js";

/**
 * The inputs of a block other than its transactions. An optional value is given exactly when the fork has it. What an
 * EIP has added to the header's inputs, the body or the payload's parameters is here under its name.
 */
export interface BlockEnvironment extends Omit<BlockFields, "baseFeePerGas"> {
  readonly coinbase: Address;
  readonly number: bigint;
  readonly timestamp: bigint;
  readonly gasLimit: bigint;
  readonly difficulty: bigint;
  readonly prevRandao?: Hash;
  readonly baseFee?: bigint;
  /** Those of the parent block, which tell whether this is the first block of an EIP. The default is the same. */
  readonly parentRules?: Rules;
  readonly ommers?: readonly { readonly coinbase: Address; readonly number: bigint }[];
  /**
   * The hash of an earlier block, by number; undefined where it is not known. A state test leaves this out, and gets
   * the hashes that clients' state test runners make up.
   */
  readonly blockHash?: (number: bigint) => Hash | undefined;
}

/**
 * Watches transactions, but not system calls. Only the two step hooks slow execution down. A frame holds its context,
 * whose tracer is shown frames, so these types and `Frame` are recursive.
 */
export interface Tracer {
  /** @param index The position among the accepted transactions. */
  beginTransaction?(tx: Transaction, index: number): void;
  /** @param frame The outermost frame, finished. */
  endTransaction?(frame: Frame, gasUsed: bigint): void;
  enter?(frame: Frame): void;
  exit?(frame: Frame): void;
  /** `frame.pc` is at the opcode. */
  beforeStep?(frame: Frame): void;
  /** `frame.halt` is set if the step failed, and `frame.child` if it starts a call, which has not run yet. */
  afterStep?(frame: Frame): void;
}

export interface BlockContext {
  readonly rules: Rules;
  readonly chainId: bigint;
  readonly env: BlockEnvironment;
  readonly blobBaseFee: bigint;
  readonly state: State;
  readonly tracer: Tracer | undefined;
}

/** What all the frames of one transaction share. */
export interface TransactionContext extends BlockContext {
  /** Absent in a system call. */
  readonly tx: Transaction | undefined;
  readonly origin: Address;
  readonly gasPrice: bigint;
  readonly blobHashes: readonly Hash[];
}
