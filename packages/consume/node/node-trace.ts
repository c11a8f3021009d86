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
  type Hex,
  headerFromJson,
  headerRlp,
  keccakHash,
  listRoot,
  type NewPayloadJson,
  parseBytes,
  parseList,
  parseOptional,
  parseString,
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

interface CaseBlock {
  hash: Hash | undefined;
  rlp: Hex;
  expectException?: string;
}

function blocksOf({ format, fixture }: ChainCase): CaseBlock[] {
  if (format === "blockchain_test") {
    return fixture.blocks.map((block) => ({
      ...block,
      hash: ("blockHeader" in block ? block : block.rlp_decoded)?.blockHeader?.hash,
    }));
  }
  // A payload with an error code never becomes a block.
  return fixture.engineNewPayloads
    .filter((payload) => payload.errorCode == null)
    .map((payload) => ({
      hash: payload.params[0].blockHash,
      rlp: bytesToHex(blockRlpOf(payload)),
      expectException: payload.validationError,
    }));
}

/** Leaves out the invalid blocks that the node has rejected too. They change nothing, and geth forgets most of them. */
async function blocksOfInterest(found: ChainCase, { admin }: GethNode): Promise<CaseBlock[]> {
  const blocks: CaseBlock[] = [];
  for (const block of blocksOf(found)) {
    if (!block.expectException || (block.hash && (await admin.call("eth_getBlockByHash", block.hash, false))))
      blocks.push(block);
  }
  return blocks;
}

function folderSize(folder: string): number {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.reduce((sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0), 0);
}

/** Returns whether it got the traces of all the blocks. */
async function collectTraces(blocks: readonly CaseBlock[], node: GethNode, path: string): Promise<boolean> {
  for (const { hash } of blocks) {
    const methods = ["debug_standardTraceBlockToFile", "debug_standardTraceBadBlockToFile"];
    const reply = (await node.admin.send(methods.map((method) => ({ method, params: [hash, {}] })))).find(
      ({ error }) => !error,
    );
    if (!reply) return false;
    for (const file of parseList(reply.result ?? [], "the node's traces", parseString)) {
      if (!existsSync(file) || statSync(path).size + statSync(file).size > MAX_OUTPUT_BYTES) return false;
      appendFileSync(path, readFileSync(file));
    }
  }
  return true;
}

/** The node must have been given the case already. The trace goes into `folder`. */
export async function traceOnNode(
  found: ChainCase,
  { header, pre }: Genesis,
  node: GethNode,
  folder: string,
): Promise<ClientTrace> {
  const blocks = await blocksOfInterest(found, node);
  const fixture = { ...found.fixture, genesisBlockHeader: header, pre, blocks } as unknown as BlockchainFixture;
  const reference: BlockchainCase = { ...found, format: "blockchain_test", fixture };
  const path = join(folder, "client.jsonl");
  writeFileSync(path, "");
  // geth writes a transaction's trace whole, however long, so the node is stopped if its folder grows too large.
  const meter = setInterval(() => {
    if (folderSize(node.folder) > 2 * MAX_OUTPUT_BYTES) void node.stop();
  }, 100);
  try {
    return { reference, path, isCut: !(await collectTraces(blocks, node, path)) };
  } catch (error) {
    if (error instanceof NodeFault) return { reference, path, isCut: true };
    throw error;
  } finally {
    clearInterval(meter);
  }
}
