import type { BlockchainFixture, ValidBlockJson } from "../../fixtures/index.js";
import type { Case } from "./cases.js";

const BENCHMARK_ID = /benchmark-gas-value_|opcount_\d|(^|\/)benchmark\//;

/** The gas of the measured block, which is the last one, if the case is a benchmark. */
export function benchmarkGas(found: Case): number | undefined {
  if (!BENCHMARK_ID.test(found.id) || found.format === "state_test" || found.format === "transaction_test") {
    return undefined;
  }
  const measured =
    found.format === "blockchain_test"
      ? (found.fixture.blocks.at(-1) as Partial<ValidBlockJson> | undefined)?.blockHeader
      : found.fixture.engineNewPayloads.at(-1)?.params[0];
  return Number(measured?.gasUsed) || undefined;
}

/** A benchmark without its measured block. Running it takes the time that the client needs to start and set up. */
export function withoutMeasuredBlock(fixture: BlockchainFixture): BlockchainFixture {
  const blocks = fixture.blocks.slice(0, -1);
  const head = blocks.findLast((block) => "blockHeader" in block)?.blockHeader ?? fixture.genesisBlockHeader;
  return { ...fixture, blocks, lastblockhash: head.hash, postState: undefined, postStateHash: head.stateRoot };
}
