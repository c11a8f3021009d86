/** `evmfill statetest` and `evmfill blocktest`: geth's runners, on the built-in VM. */
import { readFileSync } from "node:fs";
import { type FixtureFormat, findFixtureFiles, formatOf, readFixtureFile } from "../../fixtures/index.js";
import { decodeText, InputError, inContext, messageOf, parseObject, UsageError } from "../../support/index.js";
import { type Alloc, bytesToHex, codeHash, evenHex, wordToHash } from "../../types/index.js";
import type { TraceOptions } from "../../vm/index.js";
import { standardErrorTracer } from "../../vm/index.js";
import { builtinCases } from "./cases.js";
import type { Verdict } from "./verdict.js";

export interface RunnerOptions {
  readonly format: Extract<FixtureFormat, "state_test" | "blockchain_test">;
  /** A regular expression for the fixtures' names. */
  readonly run?: string;
  readonly fork?: string;
  readonly index?: number;
  readonly dump?: boolean;
  readonly human?: boolean;
  readonly trace?: TraceOptions;
}

function dumpState(alloc: Alloc, root: string | undefined) {
  const accounts = [...alloc].map(([address, { balance, nonce, code, storage }]) => {
    const slots = [...storage].map(([slot, value]) => [wordToHash(slot), evenHex(value).slice(2)]);
    const account = {
      balance: String(balance),
      nonce: Number(nonce),
      codeHash: codeHash(code),
      code: code.length > 0 ? bytesToHex(code) : undefined,
      storage: slots.length > 0 ? Object.fromEntries(slots) : undefined,
      address,
    };
    return [address, account];
  });
  return { root: root?.slice(2), accounts: Object.fromEntries(accounts) };
}

function namePattern(source = ""): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new UsageError(`--run: ${messageOf(error)}`);
  }
}

/** Paths on standard input, one a line, up to the first blank line. */
function pathsFromStandardInput(): string[] {
  const lines = decodeText(readFileSync(0)).split(/\r?\n/);
  return lines.slice(0, [...lines, ""].indexOf(""));
}

/** A case that cannot be run, such as one of an unknown fork, fails alone. */
function verdictOf(run: () => Verdict): Verdict {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { pass: false, error: error.message };
  }
}

function* runFile(path: string, options: RunnerOptions): Generator<{ name: string; fork: string; verdict: Verdict }> {
  const pattern = namePattern(options.run);
  const tracer = options.trace && standardErrorTracer(options.trace);
  for (const entry of readFixtureFile(path)) {
    if (!pattern.test(entry.id)) continue;
    const context = `${path}: ${entry.id}`;
    const fixture = parseObject(entry.parse(), context);
    if (formatOf(fixture) !== options.format) throw new InputError(`${context}: not a ${options.format} fixture`);
    for (const { network, index, run } of inContext(context, () => builtinCases(fixture))) {
      if ((options.fork ?? network) !== network || (options.index ?? index) !== index) continue;
      yield { name: entry.id, fork: network, verdict: verdictOf(() => run({ tracer })) };
    }
  }
}

/** Prints a result for each case. Returns whether there was one, and all passed. */
export function runFixtures(input: string | undefined, options: RunnerOptions): boolean {
  const results = [];
  for (const file of (input === undefined ? pathsFromStandardInput() : [input]).flatMap((path) =>
    findFixtureFiles(path),
  )) {
    for (const { name, fork, verdict } of runFile(file.path, options)) {
      const { pass, stateRoot, error, warning, alloc } = verdict;
      if (options.format === "state_test" && stateRoot) console.error(`{"stateRoot": "${stateRoot}"}`);
      results.push({
        name,
        pass,
        stateRoot,
        fork,
        error,
        warning,
        state: options.dump && alloc ? dumpState(alloc, stateRoot) : undefined,
      });
    }
  }
  const failures = results.filter(({ pass }) => !pass).length;
  if (options.human) {
    for (const { pass, name, fork, error, warning } of results)
      console.log(
        `[${pass ? "PASS" : "FAIL"}] ${name} (${fork})${error ? `, err=${error}` : ""}${warning ? `, warning=${warning}` : ""}`,
      );
    console.log(`--\n${results.length - failures} tests passed, ${failures} tests failed.`);
  } else console.log(JSON.stringify(results.length > 0 ? results : null, null, 2));
  return results.length > 0 && failures === 0;
}
