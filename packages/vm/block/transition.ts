import { blobBaseFee, type Fork } from "../../forks/index.js";
import { lazy, packageVersion } from "../../support/index.js";
import {
  type Alloc,
  type BlockAccessList,
  EMPTY_LIST_HASH,
  encodeReceipt,
  type Hash,
  type Hex,
  joinBlooms,
  listRoot,
  logsBloom,
  logsHash,
  type Receipt,
  Rejection,
  stateRoot,
  type Transaction,
} from "../../types/index.js";
import type { BlockContext, BlockEnvironment, Tracer } from "../evm/context.js";
import { buildBlockAccessList } from "../state/block-access-list.js";
import { State } from "../state/state.js";
import { admit } from "../transaction/admit.js";
import { applyTransaction } from "../transaction/apply.js";
import { type BlockUsage, checkInclusionByEips } from "../transaction/validate.js";
import { activationHooks, finishReceipt, payloadStatus, runBlockHooks } from "./hooks.js";
import { collectRequests, storeHeaderValues } from "./system-calls.js";

export interface TransitionInput {
  /** The fork that is active at the block: never a transition. */
  readonly fork: Fork;
  readonly chainId: bigint;
  readonly alloc: Alloc;
  readonly env: BlockEnvironment;
  readonly txs: readonly Transaction[];
  /** A state test runs its transaction alone: no block hooks, system calls, rewards, requests or access list. */
  readonly mode: "state" | "block";
  /** In place of the fork's block reward; null for none, not even a touch of the coinbase. */
  readonly reward?: bigint | null;
  readonly tracer?: Tracer;
}

export interface TransitionResult {
  readonly alloc: Alloc;
  readonly stateRoot: Hash;
  /** One for each accepted transaction. */
  readonly receipts: readonly Receipt[];
  readonly receiptsRoot: Hash;
  readonly logsBloom: Hex;
  readonly logsHash: Hash;
  /** A rejected transaction changes nothing, and the ones after it still run. */
  readonly rejected: readonly { readonly index: number; readonly rejection: Rejection }[];
  /** The header's value. From Amsterdam on it is not the last receipt's cumulative gas. */
  readonly gasUsed: bigint;
  readonly blobGasUsed: bigint;
  /** Present in a block whose fork has them, like `blockAccessList`. */
  readonly requests?: readonly Uint8Array[];
  readonly blockAccessList?: BlockAccessList;
  /** A failure after the transactions, which makes the block invalid. `requests` holds those of the other sources. */
  readonly blockRejection?: Rejection;
  /** The flags that the fork's EIPs add to the answer to a valid payload. */
  readonly payloadStatus?: Readonly<Record<string, boolean>>;
}

/** Executes one block. The built-in VM is one implementation, and an external binary the other. */
export interface TransitionTool {
  readonly version: string;
  transition(input: TransitionInput): TransitionResult;
}

function applyTransactions(block: BlockContext, usage: BlockUsage, txs: readonly Transaction[]) {
  const { rules, state, tracer } = block;
  const receipts: Receipt[] = [];
  const rejected: TransitionResult["rejected"][number][] = [];
  let cumulativeGasUsed = 0n;
  txs.forEach((tx, index) => {
    const valid = admit(block, usage, tx);
    if (valid instanceof Rejection) {
      rejected.push({ index, rejection: valid });
      return;
    }
    tracer?.beginTransaction?.(tx, receipts.length);
    // They have passed. This time, what they read enters the access list.
    checkInclusionByEips(block, valid);
    const outcome = applyTransaction(block, usage, valid);
    const { success: status, gasUsed } = outcome;
    tracer?.endTransaction?.(outcome.frame, gasUsed);
    const logs = state.commit(receipts.length + 1);
    cumulativeGasUsed += gasUsed;
    const postState = rules.receiptStatus ? undefined : stateRoot(state.toAlloc());
    const bloom = lazy(() => logsBloom(logs));
    const receipt = {
      type: tx.type,
      status,
      postState,
      gasUsed,
      cumulativeGasUsed,
      get bloom() {
        return bloom();
      },
      logs,
    };
    receipts.push(finishReceipt(rules, receipt, tx, outcome));
  });
  return { receipts, rejected };
}

function payRewards({ state, env }: BlockContext, reward: bigint): void {
  const ommers = env.ommers ?? [];
  for (const ommer of ommers) {
    state.addBalance(state.account(ommer.coinbase), ((8n - (env.number - ommer.number)) * reward) / 8n);
  }
  state.addBalance(state.account(env.coinbase), reward + (reward / 32n) * BigInt(ommers.length));
}

function openBlock(block: BlockContext): void {
  runBlockHooks(block, activationHooks(block));
  block.state.commit(0);
  storeHeaderValues(block);
  runBlockHooks(block, block.rules.hooks.beforeBlock);
  block.state.commit(0);
}

export function transition(input: TransitionInput): TransitionResult {
  const { chainId, env, tracer } = input;
  const { rules } = input.fork;
  const isBlock = input.mode === "block";
  const state = new State(input.alloc, rules);
  const block = { rules, chainId, env, blobBaseFee: blobBaseFee(rules, env.excessBlobGas ?? 0n), state, tracer };
  const usage = { executionGas: 0n, stateGas: 0n, blobGas: 0n };

  if (isBlock) openBlock(block);
  const { receipts, rejected } = applyTransactions(block, usage, input.txs);
  const logs = receipts.flatMap((receipt) => receipt.logs);
  const status = isBlock ? payloadStatus(block, usage, input.txs) : undefined;

  const lastIndex = receipts.length + 1;
  if (isBlock) {
    if (!rules.proofOfStake && input.reward !== null) payRewards(block, input.reward ?? rules.mining.reward);
    else if (input.reward) payRewards(block, input.reward);
    runBlockHooks(block, rules.hooks.afterBlock);
  } else if (receipts.length > 0) {
    // Clients' runners pay a reward of zero, which on old forks brings back a coinbase that destroyed itself.
    state.touch(state.peek(env.coinbase));
  }
  state.commit(lastIndex);
  const hasField = (field: "requestsHash" | "blockAccessListHash") => isBlock && rules.headerFields.includes(field);
  const collected = hasField("requestsHash") ? collectRequests(block, logs, lastIndex) : undefined;

  const alloc = state.toAlloc();
  // A state test is judged by the hash of its logs, and a block by its receipts. Either can be very large.
  const receiptsRoot = lazy(() => listRoot(receipts.map(encodeReceipt)));
  const bloom = lazy(() => joinBlooms(receipts));
  return {
    alloc,
    stateRoot: stateRoot(alloc),
    receipts,
    get receiptsRoot() {
      return receiptsRoot();
    },
    get logsBloom() {
      return bloom();
    },
    get logsHash() {
      return logs.length === 0 ? EMPTY_LIST_HASH : logsHash(logs);
    },
    rejected,
    gasUsed: usage.executionGas > usage.stateGas ? usage.executionGas : usage.stateGas,
    blobGasUsed: usage.blobGas,
    requests: collected?.requests,
    blockAccessList: hasField("blockAccessListHash") ? buildBlockAccessList(state) : undefined,
    blockRejection: collected?.rejection,
    payloadStatus: status,
  };
}

export const builtinTool: TransitionTool = {
  get version() {
    return `evmfill ${packageVersion()}`;
  },
  transition,
};
