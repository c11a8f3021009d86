/** Blocks as the engine API carries them. A payload omits some header fields, so a fault can look different in it. */

import type { ExecutionPayloadJson, NewPayloadJson } from "../../fixtures/index.js";
import { type EngineVersions, type HeaderFieldDefinition, withForeignFields } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import {
  BlockException,
  bytesToHex,
  EMPTY_LIST_HASH,
  encodeBlockAccessList,
  fieldOf,
  fitsShape,
  type Header,
  headerHash,
  MAX_UINT64,
  minimalHex,
  pickFields,
  valuesToJson,
  valueToJson,
  zeroOf,
} from "../../types/index.js";
import { EngineAPIError } from "../spec/block.js";
import type { BuiltBlock, BuiltChain } from "./built-block.js";
import { parallelExceptions } from "./parallel-exceptions.js";

/** Of Frontier's fields, those that a client works out for itself. */
const DERIVED_FIELDS = ["difficulty", "nonce", "transactionsTrie"];

/** The fields that a payload can have too early, or lack. Every version has the base fee. */
function optionalFields({ fork }: BuiltBlock): HeaderFieldDefinition[] {
  return withForeignFields(fork.rules).inPayload.filter(({ name }) => name !== "baseFeePerGas");
}

/** The header that a client rebuilds from the payload. */
function receivedHeader(block: BuiltBlock): Header {
  const { header, executedHeader, ommers } = block;
  if (header === executedHeader && ommers.length === 0) return header;
  const optional = optionalFields(block);
  const fields = withForeignFields(block.fork.rules).header.map((field) => {
    const [stated, executed] = [fieldOf(header, field.name), fieldOf(executedHeader, field.name)];
    if (optional.includes(field)) return [field.name, stated];
    // A payload has a list just if the header has a hash. Before the fork, that list is the empty one.
    if (field.name === "blockAccessListHash") return [field.name, stated && (executed ?? EMPTY_LIST_HASH)];
    const isDerived = DERIVED_FIELDS.includes(field.name) || field.fromBody || field.fromPayload;
    return [field.name, (!isDerived && executed !== undefined ? stated : undefined) ?? executed];
  });
  return { ...(Object.fromEntries(fields) as Header), uncleHash: EMPTY_LIST_HASH };
}

/** Whether the method refuses the parameters outright, before it looks at the block. */
function hasInvalidParams(block: BuiltBlock, header: Header): boolean {
  const {
    executedHeader,
    body,
    requests = [],
    fork: { rules },
  } = block;
  const has = (holder: Header, name: string) => fieldOf(holder, name) !== undefined;
  return (
    optionalFields(block).some(({ name }) => has(header, name) !== has(executedHeader, name)) ||
    !header.blockAccessListHash !== !executedHeader.blockAccessListHash ||
    header.bloom.length !== executedHeader.bloom.length ||
    Object.keys(body).length !== rules.body.length ||
    [header.number, header.gasLimit, header.gasUsed, header.timestamp].some((value) => value > MAX_UINT64) ||
    withForeignFields(rules).inPayload.some(({ name, shape }) => !fitsShape(shape, fieldOf(header, name))) ||
    requests.some((request, index) => request.length < 2 || (request[0] as number) <= (requests[index - 1]?.[0] ?? -1))
  );
}

function payloadJson(
  { fork, txs, body, blockAccessList = [], accessListRlp, header: sealed }: BuiltBlock,
  header: Header,
): ExecutionPayloadJson {
  // EEST writes the fields that follow from something first, and the inputs last.
  const described = (isInput: boolean) => {
    const fields = withForeignFields(fork.rules).inPayload.filter((field) => !field.exception === isInput);
    return valuesToJson(pickFields(header, fields), minimalHex);
  };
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
    ...described(false),
    blockHash: headerHash(sealed),
    transactions: txs.map((tx) => bytesToHex(tx.bytes)),
    ...valuesToJson(body, minimalHex),
    ...(header.blockAccessListHash && {
      blockAccessList: bytesToHex(accessListRlp ?? encodeBlockAccessList(blockAccessList)),
    }),
    ...described(true),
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
  const parameters = block.fork.rules.payloadParameters.map(({ name, shape }) =>
    valueToJson(block.parameters[name] ?? fieldOf(header, name) ?? zeroOf(shape), minimalHex),
  );
  return {
    params: [payloadJson(block, header), ...parameters] as NewPayloadJson["params"],
    newPayloadVersion: String(versions.newPayload),
    forkchoiceUpdatedVersion: String(versions.forkchoiceUpdated),
    ...(block.exception.length > 0 ? expectedFailure(block, header) : block.payloadStatus),
  };
}

export function newPayloads(chain: BuiltChain): NewPayloadJson[] {
  return chain.blocks.map(newPayload);
}
