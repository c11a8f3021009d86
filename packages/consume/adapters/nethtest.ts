import { excerpt, type Output } from "../../support/index.js";
import { type Adapter, listedVerdicts, type Verdicts } from "./adapter.js";
import { sharedRunner } from "./shared-interface.js";

/** What is left of an id in every build's report. Some drop its folders, and some all up to the end of `.py::`. */
export function shortName(name: string): string {
  return name.replace(/^.*?\.py::/s, "").replace(/^.*[/\\]/s, "");
}

function read({ stdout }: Output, cases: ReadonlyMap<string, unknown>): Verdicts {
  const fullNames = new Map([...cases.keys()].map((name) => [shortName(name), name]));
  return listedVerdicts(stdout)?.map(([name, verdict]) => {
    const fullName = cases.has(name) ? name : fullNames.get(shortName(name).replace(/_d0g0v0_?$/, ""));
    return [fullName ?? name, verdict];
  });
}

/** Older builds end the line of a blockchain test with PASS or FAIL. */
function readPlain(output: Output, cases: ReadonlyMap<string, unknown>): Verdicts {
  const words = [...output.stdout.matchAll(/\b(PASS|FAIL)\s*$/gm)].map(([, word]) => word);
  if (words.length === 0) return read(output, cases);
  const pass = !words.includes("FAIL");
  return [...cases.keys()].map((name) => [name, { pass, error: pass ? undefined : excerpt(output.stdout) }]);
}

/** Nethermind's `nethtest`. Builds whose help shows `--stateTest` demand it, and print a list for every format. */
export function nethtest(help: string): Adapter {
  const isRecent = help.includes("--stateTest");
  const stateArgs = (file: string) => [...(isRecent ? ["--stateTest"] : []), "--input", file];
  // Builds that have the commands `blocktest` and `enginetest` keep these flags too.
  const chainRunner = (flag: string) => ({ ...sharedRunner(flag, "--input"), read });
  return {
    state_test: {
      batchSize: 256,
      args: (file) => [...stateArgs(file), "--neverTrace"],
      trace: { args: (file) => [...stateArgs(file), "--trace", "--memory"], stream: "stderr" },
      read,
    },
    blockchain_test: isRecent
      ? chainRunner("--blockTest")
      : { ...chainRunner("--blockTest"), batchSize: 1, read: readPlain },
    blockchain_test_engine: help.includes("--engineTest") ? chainRunner("--engineTest") : undefined,
  };
}
