/** Traces a failed case on a geth node, and gives it the form in which our VM can run it. */
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Genesis } from "../../fixtures/index.js";
import { type BlockchainFixture, blockHashIn, type ExecutionPayloadJson, payloadBlock } from "../../fixtures/index.js";
import { getFork } from "../../forks/index.js";
import { MAX_OUTPUT_BYTES, parseList, parseString } from "../../support/index.js";
import { bytesToHex, type Hash, type Hex } from "../../types/index.js";
import type { BlockchainCase } from "../cases/cases.js";
import type { ClientTrace } from "../traces/trace-failure.js";
import type { ChainCase } from "./genesis.js";
import type { GethNode } from "./geth-node.js";
import { NodeFault } from "./rpc.js";

interface CaseBlock {
  hash: Hash | undefined;
  rlp: Hex;
  expectException?: string;
}

function blocksOf({ format, fixture }: ChainCase): CaseBlock[] {
  if (format === "blockchain_test") {
    return fixture.blocks.map((block) => ({
      ...block,
      hash: blockHashIn(block.rlp),
    }));
  }
  const rulesOf = ({ blockNumber, timestamp }: ExecutionPayloadJson) =>
    getFork(fixture.network).forkAt({ blockNumber, timestamp }).rules;
  // A payload with an error code never becomes a block.
  return fixture.engineNewPayloads
    .filter((payload) => payload.errorCode == null)
    .map((payload) => ({
      hash: payload.params[0].blockHash,
      rlp: bytesToHex(payloadBlock(payload.params, rulesOf(payload.params[0])).rlp),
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
