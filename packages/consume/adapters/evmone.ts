import { existsSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError, readJsonFile } from "../../support/index.js";
import { type Adapter, type FormatRunner, type Row, rowsOf, type Verdicts } from "./adapter.js";

const reportOf = (file: string) => `${file}.gtest`;

function readReport(path: string): Verdicts {
  try {
    const tests = rowsOf((readJsonFile(path) as Row | null)?.testsuites).flatMap((suite) => rowsOf(suite.testsuite));
    return tests
      .filter((test) => test.status === "RUN" && test.result === "COMPLETED")
      .map((test) => {
        const failures = rowsOf(test.failures).map(({ failure }) => failure);
        return [String(test.name), { pass: failures.length === 0, error: failures.join("\n") || undefined }];
      });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    rmSync(path, { force: true });
  }
}

/** evmone has a GoogleTest program for each format. Given any of its binaries, we look for them beside it. */
export function evmone(given: string, ownName: string): Adapter {
  const runner = <Kind>(name: string): FormatRunner<Kind> | undefined => {
    const binary =
      ownName === name ? given : join(dirname(given), basename(given).endsWith(".exe") ? `${name}.exe` : name);
    if (!existsSync(binary)) return undefined;
    return {
      binary,
      batchSize: 128,
      args: (file) => [file, `--gtest_output=json:${reportOf(file)}`],
      trace: { args: (file) => [file, "--trace"], stream: "stderr" },
      read: (_output, _cases, file) => readReport(reportOf(file)),
    };
  };
  return { state_test: runner("evmone-statetest"), blockchain_test: runner("evmone-blockchaintest") };
}
