import type { Fork } from "../../forks/index.js";
import {
  type Alloc,
  type BlockAccessList,
  EncodedRlp,
  type ExceptionName,
  encodeRlp,
  type Header,
  headerRlp,
  type Receipt,
  type Values,
  valueRlp,
} from "../../types/index.js";
import type { ResolvedTransaction } from "../spec/resolved.js";

/** A block as fixtures hold it, corrupted or not. */
export interface BuiltBlock {
  /** The plain fork that is active at the block. */
  readonly fork: Fork;
  readonly header: Header;
  /** The header before `rlpModifier`. */
  readonly executedHeader: Header;
  readonly txs: readonly ResolvedTransaction[];
  readonly ommers: readonly Header[];
  /** What follows the ommers. */
  readonly body: Values;
  /** What comes beside the payload, by name, but for the header's fields. */
  readonly parameters: Values;
  readonly payloadStatus?: Readonly<Record<string, boolean>>;
  readonly requests?: readonly Uint8Array[];
  readonly blockAccessList?: BlockAccessList;
  /** What a payload carries, where the test has corrupted the list's encoding. */
  readonly accessListRlp?: Uint8Array;
  /** The list before any corruption. */
  readonly executedAccessList?: BlockAccessList;
  readonly receipts: readonly Receipt[];
  readonly rlp: Uint8Array;
  /** Empty for a valid block. */
  readonly exception: readonly ExceptionName[];
  readonly engineApiErrorCode?: number;
  /** What is wrong with a block that the framework corrupted by itself. */
  readonly fault?: string;
}

export interface BuiltChain {
  readonly pre: Alloc;
  readonly genesis: Header;
  readonly blocks: readonly BuiltBlock[];
  /** The last valid block, and the state after it. */
  readonly head: Header;
  readonly post: Alloc;
  /** For `_info.metadata`. */
  readonly metadata: Record<string, unknown>;
}

/** Unlike `encodeBlock`, this takes each transaction's bytes as they are. */
export function blockRlp(block: Pick<BuiltBlock, "header" | "txs" | "ommers" | "body">): Uint8Array {
  const { header, txs, ommers, body } = block;
  return encodeRlp([
    headerRlp(header),
    txs.map(({ signed, bytes }) => (signed.type === 0 ? new EncodedRlp(bytes) : bytes)),
    ommers.map(headerRlp),
    ...Object.values(body).map(valueRlp),
  ]);
}
