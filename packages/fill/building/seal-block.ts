/** From the result of execution to a finished block: first as it should be, then as the test corrupts it. */

import { InputError } from "../../support/index.js";
import {
  BlockException,
  bytesToHex,
  catchRejection,
  checkBlockAccessListOrder,
  encodeBlockAccessList,
  type Header,
  hashBlockAccessList,
  keccakHash,
  listRoot,
  ommersHash,
  Rejection,
  requestsHash,
  withdrawalsRoot,
} from "../../types/index.js";
import { patchHeader } from "../spec/header-patch.js";
import type { ResolvedBlock } from "../spec/resolved.js";
import { accessListFaults } from "./access-list-faults.js";
import { type BuiltBlock, blockRlp } from "./built-block.js";
import type { Executed } from "./execution.js";
import { headerMismatches } from "./expectations.js";

/** Fills in the fields that `open` has, and no other, whatever the tool returned. */
export function closeHeader(open: Header, block: ResolvedBlock, ommers: readonly Header[], executed: Executed): Header {
  const { input, result } = executed;
  // A rejected transaction's blobs count too, or clients would refuse the header before they saw the transaction.
  const blobs = block.txs.reduce((count, tx) => count + (tx.signed.blobVersionedHashes?.length ?? 0), 0);
  return {
    ...open,
    uncleHash: ommersHash(ommers),
    stateRoot: result.stateRoot,
    transactionsTrie: listRoot(block.txs.map((tx) => tx.bytes)),
    receiptTrie: result.receiptsRoot,
    bloom: result.logsBloom,
    gasUsed: result.gasUsed,
    withdrawalsRoot: open.withdrawalsRoot && withdrawalsRoot(block.env.withdrawals ?? []),
    blobGasUsed: open.blobGasUsed === undefined ? undefined : BigInt(blobs * input.fork.blobGasPerBlob()),
    requestsHash: open.requestsHash && requestsHash(result.requests ?? []),
    blockAccessListHash: open.blockAccessListHash && hashBlockAccessList(result.blockAccessList ?? []),
  };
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
  ];
}

export function sealBlock(
  block: ResolvedBlock,
  closed: Header,
  ommers: readonly Header[],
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
  const given = block.env.withdrawals ?? [];
  const withdrawals = closed.withdrawalsRoot || header.withdrawalsRoot || given.length > 0 ? given : undefined;
  const body = { header, txs, ommers, withdrawals };
  return {
    ...body,
    fork: input.fork,
    executedHeader,
    requests,
    blockAccessList,
    accessListRlp,
    executedAccessList: result.blockAccessList,
    receipts: result.receipts,
    rlp: blockRlp(body),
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
