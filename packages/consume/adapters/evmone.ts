import { rmSync } from "node:fs";
import { excerpt, InputError, type Output, readJsonFile } from "../../support/index.js";
import { type Adapter, type FormatRunner, type Row, rowsOf, type Verdict, type Verdicts } from "./adapter.js";
import { binaryBeside } from "./sibling.js";

const reportOf = (file: string) => `${file}.gtest`;

function readReport(path: string, comparesReasons: boolean): Verdicts {
  try {
    const tests = rowsOf((readJsonFile(path) as Row | null)?.testsuites).flatMap((suite) => rowsOf(suite.testsuite));
    return tests
      .filter((test) => test.status === "RUN" && test.result === "COMPLETED")
      .map((test) => {
        const failures = rowsOf(test.failures).map(({ failure }) => failure);
        const error = failures.join("\n") || undefined;
        return [String(test.name), { pass: failures.length === 0, error, comparesReasons }];
      });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    rmSync(path, { force: true });
  }
}

/** Up to 0.23, evmone has a GoogleTest program for each format. Given any of its binaries, we look for them beside it. */
function googleTestPrograms(given: string, version: string): Adapter {
  const [, ownName, major, minor] = /^(\S+)(?: (\d+)\.(\d+))?/.exec(version) ?? [];
  const comparesReasons = Number(major) > 0 || Number(minor) >= 23;
  const runner = <Kind>(name: string): FormatRunner<Kind> | undefined => {
    const binary = ownName === name ? given : binaryBeside(given, name);
    if (binary === undefined) return undefined;
    return {
      binary,
      batchSize: 128,
      args: (file) => [file, `--gtest_output=json:${reportOf(file)}`],
      trace: { args: (file) => [file, "--trace"], stream: "stderr" },
      read: (_output, _cases, file) => readReport(reportOf(file), comparesReasons),
    };
  };
  return { state_test: runner("evmone-statetest"), blockchain_test: runner("evmone-blockchaintest") };
}

/**
 * `evmone test` counts files, and names only the fixtures that did not pass. So the others have passed if the report is
 * whole and each of its notes is about a case that we know.
 */
function readSummary({ stdout }: Output, cases: ReadonlyMap<string, unknown>, file: string): Verdicts {
  const tally = /^=+ (.*) in [\d.]+s =+\s*$/m.exec(stdout)?.[1];
  if (tally === undefined) return undefined;
  const [details = "", summary = ""] = stdout.split(/^=+ short test summary info =+$/m);
  const longestFirst = [...cases.keys()].sort((a, b) => b.length - a.length);
  const noted = new Map<string, Verdict>();
  for (const [, word, note = ""] of summary.matchAll(/^(FAILED|SKIPPED) +(.*)$/gm)) {
    const name = longestFirst.find((known) => note.startsWith(`${file}::${known} - `));
    if (name === undefined) return undefined;
    const reason = note.slice(`${file}::${name} - `.length);
    // Only the part above the summary has the values, and it does not keep cases apart.
    const error = cases.size > 1 ? reason : `${reason}\n${excerpt(details.split(/^_+ .* _+$/m)[1] ?? "")}`.trim();
    noted.set(
      name,
      word === "FAILED" ? { pass: false, error, isClearerAlone: true } : { pass: false, skipped: `evmone: ${reason}` },
    );
  }
  const hasFailure = [...noted.values()].some(({ error }) => error !== undefined);
  const expected = hasFailure ? /^1 failed, 0 passed$/ : noted.size < cases.size ? /^1 passed$/ : /1 skipped$/;
  if (!expected.test(tally)) return undefined;
  return [...cases.keys()].map((name) => [name, noted.get(name) ?? { pass: true, comparesReasons: true }]);
}

const testCommand: FormatRunner<unknown> = {
  batchSize: 128,
  args: (file) => ["test", file],
  trace: { args: (file) => ["test", "--trace", file], stream: "stderr" },
  read: readSummary,
};

export function evmone(given: string, version: string, help: string): Adapter {
  if (!/^\s+test\s/m.test(help)) return googleTestPrograms(given, version);
  return { state_test: testCommand, blockchain_test: testCommand };
}
