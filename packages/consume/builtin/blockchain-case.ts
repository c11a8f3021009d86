import { getFork } from "../../forks/index.js";
import {
  allocFromJson,
  type BlockchainFixture,
  catchRejection,
  headerFromJson,
  headerHash,
  parseBytes,
  parseHash,
  parseList,
  parseObject,
  parseOptional,
  parseString,
  Rejection,
  stateRoot,
} from "../../types/index.js";
import { Chain } from "../../vm/index.js";
import { chainIdOf, Findings, type RunOptions, type Verdict } from "./verdict.js";

/** Imports the fixture's blocks. Throws an `InputError` for a malformed fixture. */
export function runBlockchainCase(fixture: BlockchainFixture, options: RunOptions = {}): Verdict {
  const findings = new Findings(fixture._info, options);
  const genesis = headerFromJson(fixture.genesisBlockHeader, "genesisBlockHeader");
  const pre = allocFromJson(fixture.pre, "pre");
  findings.compare("the genesis state root", stateRoot(pre), genesis.stateRoot);
  findings.compare(
    "the genesis hash",
    headerHash(genesis),
    parseHash(fixture.genesisBlockHeader.hash, "genesisBlockHeader.hash"),
  );

  const network = options.fork ?? getFork(parseString(fixture.network, "network"));
  const chain = new Chain(network, chainIdOf(fixture.config), genesis, pre);
  for (const [index, block] of parseList(fixture.blocks, "blocks", parseObject).entries()) {
    if (findings.failed) break;
    const rlp = parseBytes(block.rlp, `blocks[${index}].rlp`);
    const outcome = catchRejection(() => chain.import(rlp, options.tracer));
    const expected = parseOptional(block.expectException, `blocks[${index}].expectException`, parseString);
    findings.compareRejection(`block ${index + 1}`, outcome instanceof Rejection ? outcome : undefined, expected);
  }

  const { header, alloc } = chain.head;
  findings.compare("the head's hash", headerHash(header), parseHash(fixture.lastblockhash, "lastblockhash"));
  if (fixture.postState) findings.compareState(alloc, allocFromJson(fixture.postState, "postState"));
  if (fixture.postStateHash)
    findings.compare("the state root", header.stateRoot, parseHash(fixture.postStateHash, "postStateHash"));
  return findings.verdict({ stateRoot: header.stateRoot, alloc });
}
