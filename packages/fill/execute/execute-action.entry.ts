/** The runner's action for `evmfill execute`. */
import { loadExpectedFailures, RpcClient } from "../../consume/index.js";
import { type Hex, messageOf } from "../../types/index.js";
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
  /** Whose expected failures apply. */
  client: string;
  expectedFailures?: string;
}

/** Why a case was skipped, or why one that passed was expected to fail. */
export interface Remark {
  id: string;
  kind: "skip" | "unexpected pass";
  reason: string;
}

export default function executeAction(options: ExecuteOptions): CaseAction<Remark[]> {
  const { endpoint, seedKey, chainId, maxSpend, txWaitTimeout } = options;
  const chain = new LiveChain(new RpcClient(new URL(endpoint), txWaitTimeout), txWaitTimeout);
  const network = { chain, seed: new Seed(chain, chainId, seedKey), chainId, maxSpend };
  const expectedFailures = loadExpectedFailures(options.client, options.expectedFailures);
  const remarks: Remark[] = [];
  return {
    async run({ file, testCase, formats: [format = "state_test"] }) {
      const id = `${file.id}::${testCase.title}`;
      const listed = expectedFailures.filter(({ covers }) =>
        covers({ id, file: file.id, format, fork: testCase.fork.name() }),
      );
      try {
        await executeCase(testCase, network);
      } catch (error) {
        const known = listed.find(({ explains }) => explains(messageOf(error)));
        const skip =
          error instanceof SkippedCase ? error : known && new SkippedCase(`is expected to fail: ${known.reason}`);
        if (skip) remarks.push({ id, kind: "skip", reason: skip.message });
        throw skip ?? error;
      }
      if (listed[0]) remarks.push({ id, kind: "unexpected pass", reason: listed[0].reason });
      return undefined;
    },
    endBatch: () => remarks.splice(0),
  };
}
