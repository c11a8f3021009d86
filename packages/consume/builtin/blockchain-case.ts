import {
  type BlockchainFixture,
  chainIdOf,
  checkAccessListHash,
  checkConfig,
  checkGenesisHeader,
  checkStated,
  type DecodedBlockJson,
  type EngineFixture,
  headerFromJson,
} from "../../fixtures/index.js";
import { type Fork, getFork } from "../../forks/index.js";
import { badValue, parseList, parseObject, parseOptional, parseString } from "../../support/index.js";
import {
  allocFromJson,
  type Block,
  catchRejection,
  completeFields,
  encodeBlock,
  equalBytes,
  type Header,
  headerHash,
  parseBytes,
  parseHash,
  Rejection,
} from "../../types/index.js";
import { Chain } from "../../vm/index.js";
import { blockBehind, checkDecodedBlock, checkExecution, type Executed } from "./decoded-block.js";
import { Findings, type RunOptions, statesFormat, type Verdict } from "./verdict.js";

type ChainFixture = BlockchainFixture | EngineFixture;

/** The faults by which a block's access list and the hash in its header may differ. */
const ACCESS_LIST_FAULT = /BAL_|BLOCK_ACCESS_LIST|INVALID_BLOCK_HASH|INCORRECT_BLOCK_FORMAT/;

export function startChain(fixture: ChainFixture, options: RunOptions) {
  const findings = new Findings(fixture._info, options);
  const genesis = headerFromJson(fixture.genesisBlockHeader, "genesisBlockHeader");
  const pre = allocFromJson(fixture.pre, "pre");
  const network = options.fork ?? getFork(parseString(fixture.network, "network"));
  const chainId = chainIdOf(fixture.config);
  findings.compareStatements(() => {
    checkGenesisHeader(fixture.genesisBlockHeader, genesis, pre);
    checkConfig(fixture.config, fixture.network, network);
  });
  return { findings, genesis, network, chainId, chain: new Chain(network, chainId, genesis, pre) };
}

export function headVerdict(fixture: ChainFixture, { head: { header, alloc } }: Chain, findings: Findings): Verdict {
  findings.compare("the head's hash", headerHash(header), parseHash(fixture.lastblockhash, "lastblockhash"));
  if (fixture.postState) findings.compareState(alloc, allocFromJson(fixture.postState, "postState"));
  if (fixture.postStateHash)
    findings.compare("the state root", header.stateRoot, parseHash(fixture.postStateHash, "postStateHash"));
  return findings.verdict({ stateRoot: header.stateRoot, alloc });
}

function checkStart(
  { genesisRLP, sealEngine }: BlockchainFixture,
  header: Header,
  network: Fork,
  findings: Findings,
): void {
  const { rules } = network.forkAt({ blockNumber: header.number, timestamp: header.timestamp });
  const rlp = encodeBlock({ header, transactions: [], ommers: [], body: completeFields({}, rules.body) });
  const stated = parseOptional(genesisRLP, "genesisRLP", parseBytes);
  if (stated && !equalBytes(stated, rlp)) findings.fail("genesisRLP: not the block that genesisBlockHeader gives");
  if (sealEngine === "Ethash") findings.warn("the proof of work was not checked");
  else if ((sealEngine ?? "NoProof") !== "NoProof") throw badValue("sealEngine", "NoProof or Ethash", sealEngine);
}

/**
 * EEST's benchmarks that were filled through evmone call a failed transaction a success in `receipts`, against their
 * own headers. That one fault is a warning, and the rest of such a receipt is still compared.
 */
function asFillerStates(
  { _info }: ChainFixture,
  block: Partial<DecodedBlockJson>,
  result: Executed,
  findings: Findings,
): Executed {
  if (!String(_info?.["filling-transition-tool"]).startsWith("evmone-t8n")) return result;
  const receipts = result.receipts.map((receipt, index) => {
    if (receipt.status || block.receipts?.[index]?.status !== true) return receipt;
    findings.warn("`receipts` states success for a transaction that fails, as in other fixtures filled through evmone");
    return { ...receipt, status: true };
  });
  return { receipts, blockAccessList: result.blockAccessList };
}

/** Imports the fixture's blocks. Throws an `InputError` for a malformed fixture. */
export function runBlockchainCase(fixture: BlockchainFixture, options: RunOptions = {}): Verdict {
  const { findings, genesis, network, chainId, chain } = startChain(fixture, options);
  findings.compareStatements(() => checkStart(fixture, genesis, network, findings));
  // In ethereum/tests, `blocknumber` is the block's place in its filler.
  const checkNumber = (field: string, stated: object, { header }: Block) => {
    if (statesFormat(fixture._info))
      checkStated(field, stated, { blocknumber: String(header.number) }, "the RLP holds");
  };
  for (const [index, block] of parseList(fixture.blocks, "blocks", parseObject).entries()) {
    if (findings.failed) break;
    const field = `blocks[${index}]`;
    const rlp = parseBytes(block.rlp, `${field}.rlp`);
    const outcome = catchRejection(() => chain.import(rlp, options.tracer));
    const expected = parseOptional(block.expectException, `${field}.expectException`, parseString);
    findings.compareRejection(`block ${index + 1}`, outcome instanceof Rejection ? outcome : undefined, expected);
    findings.compareStatements(() => {
      if (!(outcome instanceof Rejection)) {
        checkNumber(field, block, outcome.block);
        checkDecodedBlock(field, block, outcome.block, chainId);
        return checkExecution(field, block, outcome.block, asFillerStates(fixture, block, outcome, findings));
      }
      if (block.blockHeader) findings.fail(`${field}: has a blockHeader, so clients take it to be valid`);
      const at = `${field}.rlp_decoded`;
      const copy = parseOptional(block.rlp_decoded, at, parseObject) as DecodedBlockJson | undefined;
      if (!copy) return;
      const decoded = blockBehind(rlp, copy, network.transitionsTo().rules);
      if (decoded) {
        checkNumber(at, copy, decoded);
        checkDecodedBlock(at, copy, decoded, chainId);
      } else findings.warn(`${at} was not compared, as the RLP cannot be decoded`);
      if (!ACCESS_LIST_FAULT.test(expected ?? "")) checkAccessListHash(at, copy);
    });
  }
  return headVerdict(fixture, chain, findings);
}
