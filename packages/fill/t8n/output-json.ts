/** Writes a transition's outcome as geth's `evm t8n` does. */

import { ENV_KEYS, logToJson } from "../../fixtures/index.js";
import { type BlockBody, blobBaseFee, commitmentsTo, emptyHeaderFields, withForeignFields } from "../../forks/index.js";
import {
  type Address,
  type Alloc,
  ascending,
  bytesToHex,
  createAddress,
  encodeBlockAccessList,
  encodeRlp,
  fieldOf,
  type Hash,
  hashBlockAccessList,
  minimalHex,
  type Receipt,
  requestsHash,
  type Transaction,
  transactionHash,
  transactionListRlp,
  transactionSender,
  transactionsRoot,
  valueToJson,
  wordToHash,
  ZERO_ADDRESS,
} from "../../types/index.js";
import { effectiveGasPrice, type TransitionInput, type TransitionResult } from "../../vm/index.js";

/** No block hash is known yet. This is the placeholder that geth prints. */
const UNKNOWN_BLOCK_HASH: Hash = `0x1337${"00".repeat(30)}`;

export function acceptedTransactions(
  txs: readonly Transaction[],
  rejected: readonly { index: number }[],
): Transaction[] {
  const indices = new Set(rejected.map(({ index }) => index));
  return txs.filter((_, index) => !indices.has(index));
}

/** Leaves out what is zero or empty, apart from the balance. */
function sparseAllocJson(alloc: Alloc) {
  const accounts = [...alloc].sort(([a], [b]) => ascending(a, b));
  return Object.fromEntries(
    accounts.map(([address, { code, storage, balance, nonce }]) => {
      const slots = [...storage].sort(([a], [b]) => ascending(a, b)).map((slot) => slot.map(wordToHash));
      const json = {
        code: code.length > 0 ? bytesToHex(code) : undefined,
        storage: slots.length > 0 ? Object.fromEntries(slots) : undefined,
        balance: minimalHex(balance),
        nonce: nonce > 0n ? minimalHex(nonce) : undefined,
      };
      return [address, json];
    }),
  );
}

function receiptsToJson({ env, fork }: TransitionInput, txs: readonly Transaction[], receipts: readonly Receipt[]) {
  let logCount = 0;
  return receipts.map((receipt, index) => {
    const tx = txs[index] as Transaction;
    const blobs = tx.blobVersionedHashes?.length;
    const place = {
      transactionHash: transactionHash(tx),
      blockHash: UNKNOWN_BLOCK_HASH,
      blockNumber: minimalHex(env.number),
      transactionIndex: minimalHex(index),
    };
    return {
      type: tx.type === 0 ? undefined : minimalHex(tx.type),
      root: receipt.postState ?? "0x",
      status: minimalHex(Number(receipt.status)),
      cumulativeGasUsed: minimalHex(receipt.cumulativeGasUsed),
      logsBloom: receipt.bloom,
      logs: receipt.logs.map((log) => ({
        ...logToJson(log),
        ...place,
        blockTimestamp: minimalHex(env.timestamp),
        logIndex: minimalHex(logCount++),
        removed: false,
      })),
      contractAddress: tx.to === null ? createAddress(transactionSender(tx) as Address, tx.nonce) : ZERO_ADDRESS,
      gasUsed: minimalHex(receipt.gasUsed),
      effectiveGasPrice: minimalHex(effectiveGasPrice(tx, env.baseFee)),
      blobGasUsed: blobs && minimalHex(blobs * fork.blobGasPerBlob()),
      blobGasPrice: blobs && minimalHex(blobBaseFee(fork.rules, env.excessBlobGas ?? 0n)),
      ...place,
    };
  });
}

/** The header fields that commit to the body fields which the environment has. */
function commitmentsToJson({ env, fork }: TransitionInput) {
  const given = withForeignFields(fork.rules).body.filter(({ name }) => fieldOf(env, name) !== undefined);
  const commitments = given.flatMap(commitmentsTo);
  return Object.fromEntries(
    commitments.map(({ name, fromBody }) => [
      name,
      valueToJson(fromBody?.(env as unknown as BlockBody) ?? null, minimalHex),
    ]),
  );
}

export function transitionOutputToJson(input: TransitionInput, outcome: TransitionResult) {
  const { env, fork } = input;
  const { rejected, requests, blockAccessList } = outcome;
  const txs = acceptedTransactions(input.txs, rejected);
  const result = {
    stateRoot: outcome.stateRoot,
    txRoot: transactionsRoot(txs),
    receiptsRoot: outcome.receiptsRoot,
    logsHash: outcome.logsHash,
    logsBloom: emptyHeaderFields(fork.rules).bloom === "0x" ? "0x" : outcome.logsBloom,
    receipts: receiptsToJson(input, txs, outcome.receipts),
    rejected:
      rejected.length > 0 ? rejected.map(({ index, rejection }) => ({ index, error: rejection.message })) : undefined,
    [ENV_KEYS.difficulty]: fork.rules.proofOfStake ? null : minimalHex(env.difficulty),
    gasUsed: minimalHex(outcome.gasUsed),
    [ENV_KEYS.baseFeePerGas]: env.baseFee === undefined ? undefined : minimalHex(env.baseFee),
    ...commitmentsToJson(input),
    [ENV_KEYS.excessBlobGas]: env.excessBlobGas === undefined ? undefined : minimalHex(env.excessBlobGas),
    blobGasUsed: env.excessBlobGas === undefined ? undefined : minimalHex(outcome.blobGasUsed),
    requestsHash: requests && requestsHash(requests),
    requests: requests?.map(bytesToHex) ?? null,
    blockAccessList: blockAccessList && bytesToHex(encodeBlockAccessList(blockAccessList)),
    blockAccessListHash: blockAccessList && hashBlockAccessList(blockAccessList),
    blockException: outcome.blockRejection?.message,
    ...outcome.payloadStatus,
  };
  return { alloc: sparseAllocJson(outcome.alloc), body: bytesToHex(encodeRlp(transactionListRlp(txs))), result };
}
