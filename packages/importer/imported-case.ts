/** A case as a fixture or a node gives it, before it is written as a test. */
import type { Fork } from "../forks/index.js";
import type { Address, Alloc, Block, ExceptionName, Hash, Header, Hex, Log, Transaction } from "../types/index.js";

export interface ImportedTransaction {
  readonly signed: Transaction;
  /** With the sender's key, the test signs for itself and can be edited. */
  readonly key?: Hex;
  readonly error: readonly ExceptionName[];
  readonly receipt?: { readonly status?: boolean; readonly gasUsed?: bigint; readonly logs?: readonly Log[] };
}

export interface ImportedBlock extends Omit<Block, "transactions"> {
  readonly txs: readonly ImportedTransaction[];
  readonly exception: readonly ExceptionName[];
  /** The header has the roots that follow from running its invalid transaction too. */
  readonly runsInvalidTransaction: boolean;
}

interface Common {
  /** What the source calls it. */
  readonly id: string;
  /** What the test is named after. */
  readonly title: string;
  readonly description?: string;
  readonly fork: Fork;
  /** The first fork for which the source has another case of the same test. */
  readonly until?: Fork;
  readonly chainId: bigint;
  readonly pre: Alloc;
  /** Absent where the source gives only a root. */
  readonly post?: Alloc;
  /** Who pays or earns fees. Their balances depend on the fork's prices. */
  readonly feeParties: readonly Address[];
  /** What a fill of the test must give again, by name. */
  readonly results: Readonly<Record<string, Hex>>;
}

export interface ImportedState extends Common {
  readonly kind: "state";
  /** Keys of `EnvironmentSpec`. */
  readonly env: Readonly<Record<string, unknown>> & { readonly coinbase: Address; readonly gasLimit: bigint };
  readonly tx: ImportedTransaction;
  readonly stateRoot?: Hash;
}

export interface ImportedChain extends Common {
  readonly kind: "blockchain";
  readonly genesis: Header;
  readonly blocks: readonly ImportedBlock[];
}

export type ImportedCase = ImportedState | ImportedChain;
