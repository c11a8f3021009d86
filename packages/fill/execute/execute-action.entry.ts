/** The runner's action for `evmfill execute`. */
import { RpcClient } from "../../consume/index.js";
import type { Hex } from "../../types/index.js";
import type { CaseAction } from "../runner/action.js";
import { SkippedCase } from "../test-case.js";
import { executeCase } from "./execute-case.js";
import { LiveChain } from "./live-chain.js";
import { Seed } from "./seed.js";

export interface ExecuteOptions {
  endpoint: string;
  seedKey: Hex;
  chainId: bigint;
  maxSpend: bigint;
  txWaitTimeout: number;
}

export interface Skip {
  id: string;
  reason: string;
}

export default function executeAction(options: ExecuteOptions): CaseAction<Skip[]> {
  const { endpoint, seedKey, chainId, maxSpend, txWaitTimeout } = options;
  const chain = new LiveChain(new RpcClient(new URL(endpoint), txWaitTimeout), txWaitTimeout);
  const network = { chain, seed: new Seed(chain, chainId, seedKey), chainId, maxSpend };
  const skips: Skip[] = [];
  return {
    async run(selected) {
      try {
        await executeCase(selected.testCase, network);
        return undefined;
      } catch (error) {
        if (error instanceof SkippedCase)
          skips.push({ id: `${selected.file.id}::${selected.testCase.title}`, reason: error.message });
        throw error;
      }
    },
    endBatch: () => skips.splice(0),
  };
}
