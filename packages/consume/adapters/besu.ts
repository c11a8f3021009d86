import { excerpt } from "../../support/index.js";
import type { BlockchainCase, StateCase } from "../cases/cases.js";
import { type Adapter, type FormatRunner, jsonLines, type Row, textOf, type Verdict } from "./adapter.js";
import { sharedRunner } from "./shared-interface.js";

/** What Besu says of any transaction that it cannot build from the fixture's fields. */
const NOT_BUILT = "Transaction had out-of-bounds parameters";

function stateVerdict(row: Row): Verdict {
  const pass = row.pass === true;
  const said = textOf(row.validationError);
  return {
    pass,
    error: said ?? textOf(row.error),
    // For a failed case, the same field may hold the mismatch.
    rejection: pass ? said?.replace(NOT_BUILT, "") : undefined,
    stateRoot: textOf(row.postHash ?? row.stateRoot),
  };
}

function exceedsBlockGas({ fixture: { transaction, env } }: StateCase): boolean {
  try {
    return BigInt(transaction.gasLimit[0] ?? 0) > BigInt(env.currentGasLimit);
  } catch {
    // Besu will say what is wrong with the fixture.
    return false;
  }
}

const stateRunner: FormatRunner<StateCase> = {
  batchSize: 256,
  args: (file) => ["state-test", file],
  trace: { args: (file) => ["state-test", "--json", file], stream: "stdout" },
  cannotRun: (found) =>
    exceedsBlockGas(found) ? "Besu gives no verdict on a transaction with more gas than its block" : undefined,
  read({ stdout }) {
    const rows = jsonLines(stdout).filter((row) => "pass" in row);
    return rows.length === 0 ? undefined : rows.map((row) => [String(row.test), stateVerdict(row)]);
  },
};

/** Builds without `--json-array` print only a count of a file's results. */
const countingRunner: FormatRunner<BlockchainCase> = {
  batchSize: 1,
  args: (file) => ["block-test", file],
  read({ stdout }, cases) {
    const failed = /Failed:\s*(\d+)/.exec(stdout)?.[1];
    if (failed === undefined) return undefined;
    const pass = failed === "0" && /Passed:\s*1\b/.test(stdout);
    return [...cases.keys()].map((name) => [name, { pass, error: pass ? undefined : excerpt(stdout) }]);
  },
};

/** Besu's `evmtool`. */
export function besu(help: string, blockTestHelp: string): Adapter {
  return {
    state_test: stateRunner,
    blockchain_test: blockTestHelp.includes("--json-array")
      ? sharedRunner("block-test", "--json-array")
      : countingRunner,
    blockchain_test_engine: help.includes("engine-test") ? sharedRunner("engine-test", "--json-array") : undefined,
  };
}
