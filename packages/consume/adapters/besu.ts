import { excerpt } from "../../support/index.js";
import { type Adapter, jsonLines, listedVerdicts, textOf } from "./adapter.js";

/** Besu's `evmtool`. Only builds whose help shows `--json-array` give a verdict for each blockchain test. */
export function besu(blockTestHelp: string): Adapter {
  return {
    state_test: {
      batchSize: 256,
      args: (file) => ["state-test", file],
      trace: { args: (file) => ["state-test", "--json", file], stream: "stdout" },
      read({ stdout }) {
        const rows = jsonLines(stdout).filter((row) => "pass" in row);
        if (rows.length === 0) return undefined;
        return rows.map((row) => {
          const error = textOf(row.validationError) ?? textOf(row.error);
          // For a failed case, the same field may hold the mismatch.
          const rejection = row.pass === true ? textOf(row.validationError) : undefined;
          return [
            String(row.test),
            { pass: row.pass === true, error, rejection, stateRoot: textOf(row.postHash ?? row.stateRoot) },
          ];
        });
      },
    },
    blockchain_test: blockTestHelp.includes("--json-array")
      ? {
          batchSize: 64,
          args: (file) => ["block-test", "--json-array", file],
          read: ({ stdout }) => listedVerdicts(stdout),
        }
      : {
          batchSize: 1,
          args: (file) => ["block-test", file],
          read({ stdout }, cases) {
            const failed = /Failed:\s*(\d+)/.exec(stdout)?.[1];
            if (failed === undefined) return undefined;
            const pass = failed === "0" && /Passed:\s*1\b/.test(stdout);
            return [...cases.keys()].map((name) => [name, { pass, error: pass ? undefined : excerpt(stdout) }]);
          },
        },
  };
}
