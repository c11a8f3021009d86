/** From the result of execution to a finished block: first as it should be, then as the test corrupts it. */

import { isDeepStrictEqual } from "node:util";
import {
  type BlockBody,
  type BlockResult,
  blockFieldsOf,
  commitmentsTo,
  type Rules,
  withForeignFields,
} from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import {
  BlockException,
  bytesToHex,
  catchRejection,
  checkBlockAccessListOrder,
  completeFields,
  encodeBlockAccessList,
  fieldOf,
  type Header,
  hashBlockAccessList,
  keccakHash,
  listRoot,
  ommersHash,
  Rejection,
  requestsHash,
  type Value,
  type Values,
  zeroOf,
} from "../../types/index.js";
import { blockResultOf } from "../../vm/index.js";
import { patchHeader } from "../spec/header-patch.js";
import type { ResolvedBlock } from "../spec/resolved.js";
import { accessListFaults } from "./access-list-faults.js";
import { type BuiltBlock, blockRlp } from "./built-block.js";
import type { Executed } from "./execution.js";
import { headerMismatches } from "./expectations.js";

interface Neighbours {
  readonly parent: Header;
  readonly ommers: readonly Header[];
}

/**
 * A rejected transaction is among the block's too. Its blobs must count, for one, or clients would refuse the header
 * before they saw the transaction.
 */
function resultOf(block: ResolvedBlock, parent: Header, result: Executed["result"]): BlockResult {
  return blockResultOf(
    block.txs.map((tx) => tx.signed),
    parent,
    result,
  );
}

/** Fills in the fields that `open` has, and no other, whatever the tool returned. */
export function closeHeader(
  open: Header,
  block: ResolvedBlock,
  { parent, ommers }: Neighbours,
  { input, result }: Executed,
): Header {
  const { rules } = input.fork;
  const header = {
    ...open,
    uncleHash: ommersHash(ommers),
    stateRoot: result.stateRoot,
    transactionsTrie: listRoot(block.txs.map((tx) => tx.bytes)),
    receiptTrie: result.receiptsRoot,
    bloom: result.logsBloom,
    gasUsed: result.gasUsed,
  };
  const [body, finished] = [
    completeFields(block.env, rules.body) as unknown as BlockBody,
    resultOf(block, parent, result),
  ];
  for (const { name, fromBody, fromResult } of blockFieldsOf(rules).described) {
    const value = fromBody?.(body) ?? fromResult?.(finished, rules);
    if (value !== undefined) Object.assign(header, { [name]: value });
  }
  return header;
}

/** The fork's body, and any other field that the test gives or puts a commitment to in the header. */
function bodyOf(rules: Rules, block: ResolvedBlock, header: Header): Values {
  const fields = withForeignFields(rules).body.filter((field) => {
    if (rules.body.includes(field) || commitmentsTo(field).some(({ name }) => fieldOf(header, name))) return true;
    return !isDeepStrictEqual(fieldOf(block.env, field.name) ?? zeroOf(field.shape), zeroOf(field.shape));
  });
  return completeFields(block.env, fields);
}

function statusMismatches(
  { expectedPayloadStatus = {}, exception }: ResolvedBlock,
  { input, result }: Executed,
): string[] {
  return Object.entries(expectedPayloadStatus).flatMap(([name, expected]) => {
    const actual = result.payloadStatus?.[name];
    if (exception.length > 0) return [`payload status ${name}: only a valid block has one`];
    if (actual === undefined) return [`payload status ${name}: ${input.fork} has no such flag`];
    return actual === expected ? [] : [`payload status ${name}: expected ${expected}, got ${actual}`];
  });
}

function accessListMismatches(block: ResolvedBlock, { input, result }: Executed): string[] {
  const list = result.blockAccessList;
  if (!list) {
    const isUsed = block.expectedBlockAccessList || block.invalidAccessListVariants;
    return isUsed ? [`the test speaks of the block access list, but ${input.fork} has none`] : [];
  }
  const disorder = catchRejection(() => checkBlockAccessListOrder(list));
  const faults =
    disorder instanceof Rejection ? [disorder.detail] : (block.expectedBlockAccessList?.mismatches(list) ?? []);
  return faults.map((fault) => `block access list: ${fault}`);
}

function requestMismatches({ requests, exception }: ResolvedBlock, { input, result }: Executed): string[] {
  if (!requests) return [];
  if (!result.requests) return requests.length > 0 ? [`requests: ${input.fork} has none`] : [];
  const [expected, actual] = [requests, result.requests].map((list) => list.map(bytesToHex).join(", "));
  return exception.length > 0 || expected === actual ? [] : [`requests: expected [${expected}], got [${actual}]`];
}

/** The checks on a block before any modifier. */
export function blockMismatches(block: ResolvedBlock, header: Header, executed: Executed): string[] {
  return [
    ...headerMismatches(block.headerVerify ?? {}, header).map((fault) => `header ${fault}`),
    ...accessListMismatches(block, executed),
    ...requestMismatches(block, executed),
    ...statusMismatches(block, executed),
  ];
}

export function sealBlock(
  block: ResolvedBlock,
  closed: Header,
  { parent, ommers }: Neighbours,
  { input, result, isMalformed }: Executed,
): BuiltBlock {
  const { txs, exception, engineApiErrorCode, rlpModifier } = block;
  if (engineApiErrorCode !== undefined && exception.length === 0) {
    throw new InputError("engineApiErrorCode: only a block with an exception can have one");
  }
  const { modify, modifyRlp } = block.expectedBlockAccessList ?? {};
  const blockAccessList = modify && result.blockAccessList ? modify(result.blockAccessList) : result.blockAccessList;
  const requests = result.requests && (block.requests ?? result.requests);
  let executedHeader = closed;
  const accessListRlp = blockAccessList && modifyRlp?.(encodeBlockAccessList(blockAccessList));
  if ((modify || modifyRlp) && blockAccessList) {
    const blockAccessListHash = keccakHash(accessListRlp ?? encodeBlockAccessList(blockAccessList));
    executedHeader = { ...executedHeader, blockAccessListHash };
  }
  if (block.requests && requests) executedHeader = { ...executedHeader, requestsHash: requestsHash(requests) };
  const header = rlpModifier ? patchHeader(executedHeader, rlpModifier) : executedHeader;
  const { rules } = input.fork;
  const kept = Object.entries(bodyOf(rules, block, header)).filter(([name]) => !block.omitFromBody?.includes(name));
  const parts = { header, txs, ommers, body: Object.fromEntries(kept) };
  const sent = { ...resultOf(block, parent, result), requests: requests ?? [] };
  const computed = rules.payloadParameters.flatMap(({ name, fromResult }) =>
    fromResult ? [[name, fromResult(sent) as Value] as const] : [],
  );
  return {
    header,
    txs,
    ommers,
    body: parts.body,
    parameters: { ...block.parameters, ...Object.fromEntries(computed) },
    payloadStatus: result.payloadStatus,
    fork: input.fork,
    executedHeader,
    requests,
    blockAccessList,
    accessListRlp,
    executedAccessList: result.blockAccessList,
    receipts: result.receipts,
    rlp: blockRlp(parts),
    // Clients decode a block in one go, and need not say which transaction was at fault.
    exception: isMalformed ? [...new Set([...exception, BlockException.RLP_STRUCTURES_ENCODING])] : exception,
    engineApiErrorCode,
  };
}

/** A copy of a valid block for each single fault that its access list can have. */
export function* invalidAccessListVariants(block: BuiltBlock): Generator<BuiltBlock> {
  const seen = new Set([block.header.blockAccessListHash]);
  for (const { description, value } of accessListFaults(block.blockAccessList ?? [])) {
    const header = { ...block.header, blockAccessListHash: hashBlockAccessList(value) };
    if (seen.has(header.blockAccessListHash)) continue;
    seen.add(header.blockAccessListHash);
    yield {
      ...block,
      header,
      executedHeader: header,
      blockAccessList: value,
      rlp: blockRlp({ ...block, header }),
      exception: [BlockException.INVALID_BLOCK_ACCESS_LIST],
      fault: description,
    };
  }
}
