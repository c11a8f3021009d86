/** Reads what an external `t8n` printed. */

import { logFromJson } from "../../fixtures/index.js";
import { parseList, parseObject, parseOptional, parseString } from "../../support/index.js";
import {
  allocFromJson,
  decodeBlockAccessList,
  parseBytes,
  parseFixedHex,
  parseHash,
  parseQuantity,
  type Receipt,
  type Rejection,
  type Transaction,
} from "../../types/index.js";
import type { TransitionInput, TransitionResult } from "../../vm/index.js";
import { acceptedTransactions } from "./output-json.js";

function readReceipts(value: unknown, txs: readonly Transaction[]): Receipt[] {
  let previousGas = 0n;
  return parseList(value ?? [], "result.receipts", parseObject).map((json, index) => {
    const field = `result.receipts[${index}]`;
    const cumulativeGasUsed = parseQuantity(json.cumulativeGasUsed, `${field}.cumulativeGasUsed`);
    const gasUsed = cumulativeGasUsed - previousGas;
    previousGas = cumulativeGasUsed;
    const root = json.root ?? json.post_state;
    return {
      type: txs[index]?.type ?? 0,
      // The specification gives no status before Byzantium, where receipts hold none.
      status:
        json.status === undefined ? json.succeeded !== false : parseQuantity(json.status, `${field}.status`) === 1n,
      postState: root === "0x" || root === "" ? undefined : parseOptional(root, `${field}.root`, parseHash),
      gasUsed,
      cumulativeGasUsed,
      bloom: parseFixedHex(json.logsBloom ?? json.bloom, `${field}.logsBloom`, 256),
      logs: parseList(json.logs ?? [], `${field}.logs`, logFromJson),
    };
  });
}

/** Takes only what the fork has, whatever else the tool returns. */
export function readOutput(
  value: unknown,
  input: TransitionInput,
  rejectionOf: (message: string) => Rejection,
): TransitionResult {
  const { fork } = input;
  const isBlock = input.mode === "block";
  const output = parseObject(value, "output");
  const result = parseObject(output.result, "result");
  const rejected = parseList(result.rejected ?? [], "result.rejected", parseObject).map(({ index, error }) => ({
    index: Number(parseQuantity(index, "result.rejected: index")),
    rejection: rejectionOf(parseString(error, "result.rejected: error")),
  }));
  const txs = acceptedTransactions(input.txs, rejected);
  const blobs = txs.reduce((count, tx) => count + (tx.blobVersionedHashes?.length ?? 0), 0);
  const blockException = parseOptional(result.blockException, "result.blockException", parseString);
  return {
    alloc: allocFromJson(output.alloc ?? {}, "alloc"),
    stateRoot: parseHash(result.stateRoot, "result.stateRoot"),
    receipts: readReceipts(result.receipts, txs),
    receiptsRoot: parseHash(result.receiptsRoot, "result.receiptsRoot"),
    logsBloom: parseFixedHex(result.logsBloom, "result.logsBloom", 256),
    logsHash: parseHash(result.logsHash, "result.logsHash"),
    rejected,
    gasUsed: parseQuantity(result.gasUsed, "result.gasUsed"),
    blobGasUsed: parseQuantity(result.blobGasUsed ?? blobs * fork.blobGasPerBlob(), "result.blobGasUsed"),
    requests:
      isBlock && fork.headerRequestsRequired()
        ? parseList(result.requests ?? [], "result.requests", parseBytes)
        : undefined,
    blockAccessList:
      isBlock && fork.headerBlockAccessListHashRequired()
        ? decodeBlockAccessList(parseBytes(result.blockAccessList, "result.blockAccessList"))
        : undefined,
    blockRejection: blockException === undefined ? undefined : rejectionOf(blockException),
  };
}
