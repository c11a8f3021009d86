/** Traces a failed case on a geth node, and gives it the form in which our VM can run it. */
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  type BlockchainFixture,
  bytesToHex,
  EMPTY_LIST_HASH,
  EncodedRlp,
  encodeRlp,
  type Hash,
  headerFromJson,
  headerRlp,
  keccakHash,
  listRoot,
  type NewPayloadJson,
  parseBytes,
  parseList,
  parseOptional,
  requestsHash,
  withdrawalFromJson,
  ZERO_NONCE,
} from "../../types/index.js";
import type { BlockchainCase } from "../fixtures/cases.js";
import { MAX_OUTPUT_BYTES } from "../processes/child.js";
import type { ClientTrace } from "../traces/trace-failure.js";
import type { ChainCase, Genesis } from "./genesis.js";
import type { GethNode } from "./geth-node.js";
import { NodeFault } from "./rpc.js";

const RLP_LIST = 0xc0;

/** The block that a node rebuilds from a payload. Its transactions stay bytes, since they may be invalid. */
function blockRlpOf({ params: [payload, , parentBeaconBlockRoot, requests] }: NewPayloadJson): Uint8Array {
  const txs = parseList(payload.transactions, "transactions", parseBytes);
  const withdrawals = parseOptional(payload.withdrawals, "withdrawals", (list, field) =>
    parseList(list, field, withdrawalFromJson).map((w) => [w.index, w.validatorIndex, w.address, w.amount]),
  );
  const fields = {
    ...payload,
    uncleHash: EMPTY_LIST_HASH,
    coinbase: payload.feeRecipient,
    transactionsTrie: listRoot(txs),
    receiptTrie: payload.receiptsRoot,
    bloom: payload.logsBloom,
    difficulty: 0,
    number: payload.blockNumber,
    mixHash: payload.prevRandao,
    nonce: ZERO_NONCE,
    withdrawalsRoot: withdrawals && listRoot(withdrawals.map(encodeRlp)),
    parentBeaconBlockRoot: parentBeaconBlockRoot ?? undefined,
    requestsHash: requests ? requestsHash(parseList(requests, "requests", parseBytes)) : undefined,
    blockAccessListHash: payload.blockAccessList && keccakHash(parseBytes(payload.blockAccessList, "blockAccessList")),
  };
  const body = txs.map((tx) => ((tx[0] ?? 0) >= RLP_LIST ? new EncodedRlp(tx) : tx));
  return encodeRlp([headerRlp(headerFromJson(fields, "payload")), body, [], ...(withdrawals ? [withdrawals] : [])]);
}

function asBlockchainCase(found: ChainCase, { header, pre }: Genesis): BlockchainCase {
  if (found.format === "blockchain_test") return found;
  const { engineNewPayloads, ...rest } = found.fixture;
  // A payload with an error code never becomes a block.
  const blocks = engineNewPayloads
    .filter((payload) => payload.errorCode == null)
    .map((payload) => ({ rlp: bytesToHex(blockRlpOf(payload)), expectException: payload.validationError }));
  const fixture = { ...rest, genesisBlockHeader: header, pre, blocks } as unknown as BlockchainFixture;
  return { ...found, format: "blockchain_test", fixture };
}

function blockHashesOf({ format, fixture }: ChainCase): (Hash | undefined)[] {
  if (format !== "blockchain_test") return fixture.engineNewPayloads.map(({ params }) => params[0].blockHash);
  return fixture.blocks.map((block) => ("blockHeader" in block ? block : block.rlp_decoded)?.blockHeader?.hash);
}

/** The node must have been given the case already. The trace goes into `folder`. */
export async function traceOnNode(
  found: ChainCase,
  genesis: Genesis,
  node: GethNode,
  folder: string,
): Promise<ClientTrace> {
  const trace = { reference: asBlockchainCase(found, genesis), path: join(folder, "client.jsonl"), isCut: false };
  writeFileSync(trace.path, "");
  // geth writes a transaction's trace whole, however long, so the node is stopped if its folder grows too large.
  const meter = setInterval(() => {
    if (folderSize(node.folder) > 2 * MAX_OUTPUT_BYTES) void node.stop();
  }, 100);
  try {
    return { ...trace, isCut: await collectTraces(blockHashesOf(found), node, trace.path) };
  } catch (error) {
    if (error instanceof NodeFault) return { ...trace, isCut: true };
    throw error;
  } finally {
    clearInterval(meter);
  }
}

function folderSize(folder: string): number {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.reduce((sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0), 0);
}

/** Returns whether the limit cut the trace short. */
async function collectTraces(hashes: readonly (Hash | undefined)[], node: GethNode, path: string): Promise<boolean> {
  for (const hash of hashes) {
    const methods = ["debug_standardTraceBlockToFile", "debug_standardTraceBadBlockToFile"];
    const replies = await node.admin.send(methods.map((method) => ({ method, params: [hash, {}] })));
    const files = replies.map(({ result }) => result).find(Array.isArray) ?? [];
    for (const file of files) {
      if (!existsSync(file) || statSync(path).size + statSync(file).size > MAX_OUTPUT_BYTES) return true;
      appendFileSync(path, readFileSync(file));
    }
  }
  return false;
}
