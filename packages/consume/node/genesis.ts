import { type Genesis, groupGenesis, nearestGroupFile } from "../../fixtures/index.js";
import { inContext, readJsonFile } from "../../support/index.js";
import { bytesToHex, sha256 } from "../../types/index.js";
import type { BlockchainCase, EngineCase, SyncCase } from "../cases/cases.js";

export type ChainCase = BlockchainCase | EngineCase | SyncCase;

/** Cases with one key can share a node. `load` gives the genesis, which for a group takes time. */
export function genesisOf(found: ChainCase, fixturePath: string): { key: string; load(): Genesis } {
  const { network, config } = found.fixture;
  if (found.format !== "blockchain_test_engine_x") {
    const genesis = { network, config, header: found.fixture.genesisBlockHeader, pre: found.fixture.pre };
    // Not the header's own hash: a fixture whose `pre` does not match it must not get another one's node.
    return { key: bytesToHex(sha256(JSON.stringify(genesis))), load: () => genesis };
  }
  const path = nearestGroupFile(fixturePath, found.fixture.preHash);
  return {
    key: JSON.stringify([path, network, config]),
    load() {
      const group = readJsonFile(path);
      return inContext(path, () => groupGenesis(group, found.fixture));
    },
  };
}
