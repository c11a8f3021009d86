import type { Rules } from "../../forks/index.js";
import type { Address, Hash, Transaction, Withdrawal } from "../../types/index.js";
import type { State } from "../state/state.js";
import type { Frame } from "./frame.js";

/** The inputs of a block other than its transactions. An optional value is given exactly when the fork has it. */
export interface BlockEnvironment {
  readonly coinbase: Address;
  readonly number: bigint;
  readonly timestamp: bigint;
  readonly gasLimit: bigint;
  readonly difficulty: bigint;
  readonly prevRandao?: Hash;
  readonly baseFee?: bigint;
  readonly excessBlobGas?: bigint;
  readonly slotNumber?: bigint;
  readonly parentBeaconBlockRoot?: Hash;
  readonly withdrawals?: readonly Withdrawal[];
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
  readonly origin: Address;
  readonly gasPrice: bigint;
  readonly blobHashes: readonly Hash[];
}
