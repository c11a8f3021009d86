/** Headers before execution: the inputs of a block, with exactly the fields of its fork. */

import { envToJson, type StateEnvJson } from "../../fixtures/index.js";
import { type Fork, nextBaseFee, nextDifficulty, nextExcessBlobGas } from "../../forks/index.js";
import { lazy } from "../../support/index.js";
import {
  EMPTY_BLOOM,
  EMPTY_LIST_HASH,
  EMPTY_TRIE_ROOT,
  type Header,
  headerHash,
  requestsHash,
  ZERO_HASH,
  ZERO_NONCE,
} from "../../types/index.js";
import { DEFAULT_BASE_FEE, DEFAULT_DIFFICULTY } from "../spec/environment.js";
import type { ResolvedEnvironment } from "../spec/resolved.js";

const noRequestsHash = lazy(() => requestsHash([]));

/**
 * The header of an empty block, but for its state root.
 * @param fork A plain fork.
 * @param parent Absent for a genesis block and for a state test's block.
 */
export function openHeader(fork: Fork, env: ResolvedEnvironment, parent?: Header): Header {
  const { rules } = fork;
  const has = (field: keyof Header) => rules.headerFields.includes(field);
  return {
    parentHash: parent ? headerHash(parent) : ZERO_HASH,
    uncleHash: EMPTY_LIST_HASH,
    coinbase: env.coinbase,
    stateRoot: parent?.stateRoot ?? EMPTY_TRIE_ROOT,
    transactionsTrie: EMPTY_TRIE_ROOT,
    receiptTrie: EMPTY_TRIE_ROOT,
    bloom: EMPTY_BLOOM,
    difficulty: rules.proofOfStake
      ? 0n
      : (env.difficulty ?? (parent ? nextDifficulty(rules, parent, env) : DEFAULT_DIFFICULTY)),
    number: env.number,
    gasLimit: env.gasLimit,
    gasUsed: 0n,
    timestamp: env.timestamp,
    extraData: env.extraData,
    mixHash: (rules.prevRandao && env.prevRandao) || ZERO_HASH,
    nonce: ZERO_NONCE,
    baseFeePerGas: has("baseFeePerGas")
      ? (env.baseFeePerGas ?? (parent ? nextBaseFee(rules, parent) : DEFAULT_BASE_FEE))
      : undefined,
    withdrawalsRoot: has("withdrawalsRoot") ? EMPTY_TRIE_ROOT : undefined,
    blobGasUsed: has("blobGasUsed") ? 0n : undefined,
    excessBlobGas: has("excessBlobGas")
      ? (env.excessBlobGas ?? (parent ? nextExcessBlobGas(rules, parent) : 0n))
      : undefined,
    parentBeaconBlockRoot: has("parentBeaconBlockRoot") ? (env.parentBeaconBlockRoot ?? ZERO_HASH) : undefined,
    requestsHash: has("requestsHash") ? noRequestsHash() : undefined,
    blockAccessListHash: has("blockAccessListHash") ? EMPTY_LIST_HASH : undefined,
    slotNumber: has("slotNumber") ? (env.slotNumber ?? 0n) : undefined,
  };
}

/** A header's inputs under the names that state fixtures and transition tools give them. */
export function environmentJson(fork: Fork, header: Header): StateEnvJson {
  return envToJson({
    ...header,
    mixHash: fork.rules.prevRandao ? header.mixHash : undefined,
    // Only a whole block has these.
    blobGasUsed: undefined,
    parentBeaconBlockRoot: undefined,
  });
}
