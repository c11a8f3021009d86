/** The formats of a chain. */
import {
  accountToJson,
  allocToJson,
  type BlockchainFixture,
  blockAccessListToJson,
  type DecodedBlockJson,
  type EngineFixture,
  type EngineXFixture,
  headerToJson,
  receiptToJson,
  transactionToJson,
} from "../../fixtures/index.js";
import { lazy } from "../../support/index.js";
import {
  BlockException,
  bytesToHex,
  completeFields,
  FRONTIER_HEADER_FIELDS,
  type Hex,
  headerHash,
  valuesToJson,
} from "../../types/index.js";
import { changedAddresses } from "../explain/state-changes.js";
import { forkOf } from "../spec/block.js";
import type { ResolvedChainSpec, ResolvedTransaction } from "../spec/resolved.js";
import { type BuiltBlock, type BuiltChain, blockRlp } from "./built-block.js";
import { configOf } from "./config.js";
import { parallelExceptions } from "./parallel-exceptions.js";
import { newPayloads } from "./payloads.js";

function decodedJson(block: BuiltBlock, { chainId, benchmark }: ResolvedChainSpec): DecodedBlockJson {
  const { header, txs, body, blockAccessList } = block;
  const hasReceipts = block.receipts.length > 0 && !benchmark;
  return {
    blockHeader: headerToJson(header),
    transactions: txs.map((tx) => transactionToJson(tx.signed, chainId)),
    uncleHeaders: block.ommers.map(headerToJson),
    ...valuesToJson(body),
    ...(hasReceipts && {
      receipts: block.receipts.map((receipt, index) =>
        receiptToJson(receipt, (txs[index] as ResolvedTransaction).signed),
      ),
    }),
    ...(blockAccessList && { blockAccessList: blockAccessListToJson(blockAccessList) }),
    blocknumber: String(header.number ?? block.executedHeader.number),
  };
}

function blockJson(block: BuiltBlock, spec: ResolvedChainSpec): BlockchainFixture["blocks"][number] {
  const rlp = bytesToHex(block.rlp);
  if (block.exception.length === 0) return { ...decodedJson(block, spec), rlp };
  const isDecodable =
    !block.exception.includes(BlockException.RLP_STRUCTURES_ENCODING) &&
    FRONTIER_HEADER_FIELDS.every((field) => block.header[field] !== undefined);
  // A runner finds the access list in `rlp_decoded`, and may hand it to its client beside the block.
  const exceptions = new Set([...block.exception, ...(isDecodable ? parallelExceptions(block) : [])]);
  return {
    rlp,
    expectException: [...exceptions].join("|"),
    ...(isDecodable && { rlp_decoded: decodedJson(block, spec) }),
  };
}

function commonJson({ fork, chainId }: ResolvedChainSpec, chain: BuiltChain) {
  const network = fork.blockchainTestNetworkName();
  return { network, lastblockhash: headerHash(chain.head), config: { network, ...configOf(fork, chainId) } };
}

/** The two formats that hold their own genesis. They share what they have in common. */
export function standaloneFixtures(spec: ResolvedChainSpec, chain: BuiltChain) {
  const { genesis } = chain;
  const shared = lazy(() => ({
    ...commonJson(spec, chain),
    genesisBlockHeader: headerToJson(genesis),
    pre: allocToJson(chain.pre),
    ...(spec.benchmark ? { postStateHash: chain.head.stateRoot } : { postState: allocToJson(chain.post) }),
  }));
  return {
    blockchain_test: (): BlockchainFixture => ({
      ...shared(),
      genesisRLP: bytesToHex(
        blockRlp({
          header: genesis,
          txs: [],
          ommers: [],
          body: completeFields({}, forkOf(spec.fork, genesis).rules.body),
        }),
      ),
      blocks: chain.blocks.map((block) => blockJson(block, spec)),
      sealEngine: "NoProof",
    }),
    blockchain_test_engine: (): EngineFixture => ({ ...shared(), engineNewPayloads: newPayloads(chain) }),
  };
}

export function engineXFixture(spec: ResolvedChainSpec, chain: BuiltChain, preHash: Hex): EngineXFixture {
  const difference = changedAddresses(chain.pre, chain.post).map((address) => {
    const account = chain.post.get(address);
    return [address, account ? accountToJson(account) : null];
  });
  return {
    ...commonJson(spec, chain),
    preHash,
    postStateDiff: Object.fromEntries(difference),
    engineNewPayloads: newPayloads(chain),
  };
}
