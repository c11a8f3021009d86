import { excerpt, type Output } from "../../support/index.js";
import { type Adapter, listedVerdicts, type Verdicts } from "./adapter.js";

/** Older builds report only what follows the last slash of a name, and add the indexes. */
export function shortName(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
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
  return {
    state_test: {
      batchSize: 256,
      args: (file) => [...stateArgs(file), "--neverTrace"],
      trace: { args: (file) => [...stateArgs(file), "--trace", "--memory"], stream: "stderr" },
      read,
    },
    blockchain_test: {
      batchSize: isRecent ? 64 : 1,
      args: (file) => ["--blockTest", "--input", file],
      read: isRecent ? read : readPlain,
    },
  };
}
