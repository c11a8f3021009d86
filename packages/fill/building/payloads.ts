/** Blocks as the engine API carries them. A payload omits some header fields, so a fault can look different in it. */

import { type ExecutionPayloadJson, type NewPayloadJson, withdrawalToJson } from "../../fixtures/index.js";
import type { EngineVersions } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import {
  BlockException,
  bytesToHex,
  EMPTY_LIST_HASH,
  encodeBlockAccessList,
  HEADER_FIELDS,
  type Header,
  type HeaderField,
  headerHash,
  MAX_UINT64,
  MAX_UINT256,
  minimalHex,
  ZERO_HASH,
} from "../../types/index.js";
import { EngineAPIError } from "../spec/block.js";
import type { BuiltBlock, BuiltChain } from "./built-block.js";
import { parallelExceptions } from "./parallel-exceptions.js";

/** The fields that a client works out for itself. */
const DERIVED_FIELDS: readonly HeaderField[] = [
  "difficulty",
  "nonce",
  "transactionsTrie",
  "withdrawalsRoot",
  "requestsHash",
];

/** The fields that a payload can have too early, or lack. */
const OPTIONAL_FIELDS = ["blobGasUsed", "excessBlobGas", "slotNumber"] as const;

/** The header that a client rebuilds from the payload. */
function receivedHeader({ header, executedHeader, ommers }: BuiltBlock): Header {
  if (header === executedHeader && ommers.length === 0) return header;
  const fields = HEADER_FIELDS.map((field) => {
    if ((OPTIONAL_FIELDS as readonly HeaderField[]).includes(field)) return [field, header[field]];
    // A payload has a list just if the header has a hash. Before the fork, that list is the empty one.
    if (field === "blockAccessListHash") return [field, header[field] && (executedHeader[field] ?? EMPTY_LIST_HASH)];
    const isSent = !DERIVED_FIELDS.includes(field) && executedHeader[field] !== undefined;
    return [field, (isSent ? header[field] : undefined) ?? executedHeader[field]];
  });
  return { ...(Object.fromEntries(fields) as Header), uncleHash: EMPTY_LIST_HASH };
}

/** Whether the method refuses the parameters outright, before it looks at the block. */
function hasInvalidParams(block: BuiltBlock, header: Header): boolean {
  const { executedHeader, withdrawals, requests = [] } = block;
  const integers = [header.number, header.gasLimit, header.gasUsed, header.timestamp];
  return (
    OPTIONAL_FIELDS.some((field) => (header[field] === undefined) !== (executedHeader[field] === undefined)) ||
    !header.blockAccessListHash !== !executedHeader.blockAccessListHash ||
    !withdrawals !== !executedHeader.withdrawalsRoot ||
    [...integers, ...OPTIONAL_FIELDS.map((field) => header[field] ?? 0n)].some((value) => value > MAX_UINT64) ||
    (header.baseFeePerGas ?? 0n) > MAX_UINT256 ||
    requests.some((request, index) => request.length < 2 || (request[0] as number) <= (requests[index - 1]?.[0] ?? -1))
  );
}

function payloadJson(block: BuiltBlock, header: Header): ExecutionPayloadJson {
  const { withdrawals, blockAccessList = [], accessListRlp } = block;
  const { blobGasUsed, excessBlobGas, slotNumber } = header;
  return {
    parentHash: header.parentHash,
    feeRecipient: header.coinbase,
    stateRoot: header.stateRoot,
    receiptsRoot: header.receiptTrie,
    logsBloom: header.bloom,
    blockNumber: minimalHex(header.number),
    gasLimit: minimalHex(header.gasLimit),
    gasUsed: minimalHex(header.gasUsed),
    timestamp: minimalHex(header.timestamp),
    extraData: bytesToHex(header.extraData),
    prevRandao: header.mixHash,
    baseFeePerGas: minimalHex(header.baseFeePerGas ?? 0n),
    ...(blobGasUsed !== undefined && { blobGasUsed: minimalHex(blobGasUsed) }),
    ...(excessBlobGas !== undefined && { excessBlobGas: minimalHex(excessBlobGas) }),
    blockHash: headerHash(block.header),
    transactions: block.txs.map((tx) => bytesToHex(tx.bytes)),
    ...(withdrawals && { withdrawals: withdrawals.map((withdrawal) => withdrawalToJson(withdrawal, minimalHex)) }),
    ...(header.blockAccessListHash && {
      blockAccessList: bytesToHex(accessListRlp ?? encodeBlockAccessList(blockAccessList)),
    }),
    ...(slotNumber !== undefined && { slotNumber: minimalHex(slotNumber) }),
  };
}

function expectedFailure(block: BuiltBlock, header: Header): Pick<NewPayloadJson, "validationError" | "errorCode"> {
  const hashDiffers = headerHash(header) !== headerHash(block.header);
  const unsendable =
    header.parentHash !== block.executedHeader.parentHash
      ? "a payload whose parent is unknown is not invalid, only early"
      : block.ommers.length > 0 && !hashDiffers && "a payload has no ommers";
  if (unsendable)
    throw new InputError(`the engine API cannot show this fault: ${unsendable}. Mark the test blockchainTestOnly()`);
  const exceptions = new Set([
    ...block.exception,
    ...parallelExceptions(block),
    ...(hashDiffers ? [BlockException.INVALID_BLOCK_HASH] : []),
  ]);
  const code = block.engineApiErrorCode ?? (hasInvalidParams(block, header) ? EngineAPIError.InvalidParams : undefined);
  return { validationError: [...exceptions].join("|"), ...(code !== undefined && { errorCode: String(code) }) };
}

function newPayload(block: BuiltBlock): NewPayloadJson {
  const versions = block.fork.engineVersions() as EngineVersions;
  const header = receivedHeader(block);
  const params: NewPayloadJson["params"] = [payloadJson(block, header)];
  if (versions.newPayload >= 3) {
    params[1] = block.txs.flatMap((tx) => tx.signed.blobVersionedHashes ?? []);
    params[2] = header.parentBeaconBlockRoot ?? ZERO_HASH;
  }
  if (versions.newPayload >= 4) params[3] = (block.requests ?? []).map(bytesToHex);
  return {
    params,
    newPayloadVersion: String(versions.newPayload),
    forkchoiceUpdatedVersion: String(versions.forkchoiceUpdated),
    ...(block.exception.length > 0 && expectedFailure(block, header)),
  };
}

export function newPayloads(chain: BuiltChain): NewPayloadJson[] {
  return chain.blocks.map(newPayload);
}
