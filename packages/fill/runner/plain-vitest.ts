/** Under plain `vitest`, makes each test a suite with a vitest test for each case. Cases are filled, and not written. */
import { createRequire } from "node:module";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { allForks, type Fork, transitionForks } from "../../forks/index.js";
import { activeConfig } from "../../project/index.js";
import { InputError, onWarning, setStrict } from "../../support/index.js";
import { builtinTool } from "../../vm/index.js";
import { onDefine, SkippedCase, type TestCase, type TestDefinition, takeOpenChains } from "../test-case.js";
import { selectForks } from "./fork-range.js";
import { DEFAULT_FORMATS } from "./selection.js";
import { neverDefined, unexpectedPass, uniqueNames } from "./test-faults.js";
import { WarningLog } from "./warning-log.js";

type Vitest = typeof import("vitest");

/** The smallest useful budget keeps benchmarks quick. */
const CASE_OPTIONS = { gasBenchmarkValues: [1] };

/** On the forks that `fill` would take; a test that has no case there, such as a draft EIP's, runs where it is valid. */
function casesOf(definition: TestDefinition): TestCase[] {
  const casesOn = (forks: Fork[]) => forks.flatMap((fork) => definition.cases(fork, CASE_OPTIONS));
  const fork = process.env.EVMFILL_FORK || undefined;
  const cases = casesOn(selectForks({ fork }, activeConfig().forks));
  return cases.length > 0 || fork !== undefined ? cases : casesOn([...allForks(), ...transitionForks()]);
}

async function fillCase(testCase: TestCase, { location }: TestDefinition): Promise<void> {
  const { chainId, blockGasLimit } = activeConfig();
  const { xfail } = testCase.marks;
  try {
    await testCase.fill({ tool: builtinTool, formats: DEFAULT_FORMATS, chainId, blockGasLimit });
  } catch (error) {
    if (error instanceof SkippedCase || xfail !== undefined) return;
    // The stack of a failed expectation is all ours; the editor should show the test.
    if (error instanceof InputError && !error.stack?.replace(error.message, "").includes(location.file)) {
      const line = Number.parseInt(error.message.split(`${location.file}:`)[1] ?? "", 10) || location.line;
      error.stack = `${error.name}: ${error.message}\n    at ${location.file}:${line}:1`;
    }
    throw error;
  }
  if (xfail !== undefined) throw new Error(unexpectedPass(xfail));
}

function register({ describe, test, beforeAll, afterAll, expect }: Vitest): (definition: TestDefinition) => void {
  let warnings = new WarningLog();
  const collectWarnings = (running?: string, title?: string) =>
    onWarning(({ test: name = running, ...warning }) => {
      const file = relative(".", expect.getState().testPath ?? "");
      warnings.add({ ...warning, id: name === undefined ? file : `${file}::${name}`, title });
    });
  const printWarnings = () => {
    for (const text of warnings.texts()) console.warn(`WARN ${text}`);
    warnings = new WarningLog();
  };
  collectWarnings();
  const nameChecks = new Map<string | undefined, ReturnType<typeof uniqueNames>>();
  return (definition) => {
    setStrict(activeConfig().strict === true);
    const file = expect.getState().testPath;
    const checkName = nameChecks.get(file) ?? uniqueNames();
    if (!nameChecks.has(file)) {
      beforeAll(() => {
        nameChecks.delete(file);
        const [chain] = takeOpenChains();
        if (chain) throw new Error(`${chain.name}: ${neverDefined(chain)}`);
      });
      afterAll(printWarnings);
    }
    nameChecks.set(file, checkName);
    checkName(definition);
    collectWarnings(definition.name);
    const cases = casesOf(definition);
    collectWarnings();
    if (cases.length === 0) return test.skip(definition.name);
    describe(definition.name, () => {
      // The hook above is that of the first test's suite, which need not be the whole file.
      afterAll(printWarnings);
      for (const testCase of cases) {
        const options = { skip: testCase.marks.skip !== undefined, timeout: 0 };
        test(testCase.title, options, () => {
          collectWarnings(definition.name, testCase.title);
          return fillCase(testCase, definition).finally(collectWarnings);
        });
      }
    });
  };
}

/** Does nothing outside vitest, and on `fill`'s workers, which load evmfill before vitest runs a file. */
export function runUnderPlainVitest(): void {
  // From source, this module is being tested, and the unit tests listen themselves.
  if (!("__vitest_worker__" in globalThis) || !import.meta.url.endsWith(".js")) return;
  // vitest is loaded already, and `define` must register its tests without waiting.
  onDefine(register(createRequire(import.meta.url)(fileURLToPath(import.meta.resolve("vitest")))));
}
