/** Headers before execution: the inputs of a block, with exactly the fields of its fork. */

import { envToJson, type StateEnvJson } from "../../fixtures/index.js";
import { blockFieldsOf, type EipHeader, emptyHeaderFields, type Fork, nextDifficulty } from "../../forks/index.js";
import {
  EMPTY_BLOOM,
  EMPTY_LIST_HASH,
  EMPTY_TRIE_ROOT,
  fieldOf,
  type Header,
  headerHash,
  ZERO_HASH,
  ZERO_NONCE,
} from "../../types/index.js";
import { DEFAULT_DIFFICULTY } from "../spec/environment.js";
import type { ResolvedEnvironment } from "../spec/resolved.js";

/**
 * The header of an empty block, but for its state root.
 * @param fork A plain fork.
 * @param parent Absent for a genesis block and for a state test's block.
 */
export function openHeader(fork: Fork, env: ResolvedEnvironment, parent?: Header): Header {
  const { rules } = fork;
  const header = {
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
    ...emptyHeaderFields(rules),
  };
  for (const { name, fromParent } of blockFieldsOf(rules).inputs) {
    const value = fieldOf(env, name) ?? (parent && fromParent?.(parent as EipHeader, rules));
    if (value !== undefined) Object.assign(header, { [name]: value });
  }
  return header;
}

/** A header's inputs under the names that state fixtures and transition tools give them. */
export function environmentJson(fork: Fork, header: Header): StateEnvJson {
  const { rules } = fork;
  return envToJson(
    { ...header, mixHash: rules.prevRandao ? header.mixHash : undefined },
    blockFieldsOf(rules).stateInputs,
  );
}
