/** The runner's action for `evmfill execute`. */
import { loadExpectedFailures, NodeFault, PatientRpcClient, TransientFault } from "../consume/index.js";
import type { CaseAction } from "../fill/runner/action.js";
import { SkippedCase } from "../fill/test-case.js";
import { messageOf } from "../support/index.js";
import type { Hex } from "../types/index.js";
import { executeCase } from "./execute-case.js";
import { StopFlag } from "./interruption.js";
import { Ledger } from "./ledger.js";
import { LiveChain } from "./live-chain.js";
import { Seed } from "./seed.js";
import type { AddressStubs } from "./stubs.js";

export interface ExecuteOptions {
  endpoint: string;
  seedKey: Hex;
  chainId: bigint;
  maxSpend: bigint;
  txWaitTimeout: number;
  stubs: AddressStubs;
  /** Whose expected failures apply. */
  client: string;
  expectedFailures?: string;
  stop: StopFlag["buffer"];
  ledger: Ledger["buffer"];
}

/** Why a case was skipped, why one that passed was expected to fail, or how the node let one down. */
export interface Remark {
  id: string;
  kind: "skip" | "unexpected pass" | "node fault";
  reason: string;
}

export default function executeAction(options: ExecuteOptions): CaseAction<Remark[]> {
  const { endpoint, seedKey, chainId, maxSpend, txWaitTimeout, stubs } = options;
  const chain = new LiveChain(new PatientRpcClient(new URL(endpoint), txWaitTimeout), txWaitTimeout);
  const [stop, ledger] = [new StopFlag(options.stop), new Ledger(options.ledger)];
  const network = { stop, ledger, chain, seed: new Seed(chain, chainId, seedKey), chainId, maxSpend, stubs };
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
        // It says nothing of the test, so it is no expected failure.
        if (error instanceof NodeFault) {
          remarks.push({ id, kind: "node fault", reason: error.message });
          // Every further case would wait as long for a service that stays away.
          if (error instanceof TransientFault) stop.raise();
          throw error;
        }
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
