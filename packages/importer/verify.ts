/** Fills imported tests on the forks that they came from, and compares the results with their sources. */
import { join } from "node:path";
import { fillToFolder } from "../fill/runner/fill.js";
import {
  type BlockchainFixture,
  findFixtureFiles,
  readFixtureFile,
  type StateFixture,
  type StatePostJson,
} from "../fixtures/index.js";
import { Progress, withTemporaryFolder } from "../support/index.js";
import type { ImportedCase } from "./imported-case.js";
import { chainResults, stateResults } from "./results.js";

export interface WrittenTest extends Pick<ImportedCase, "id" | "kind" | "fork" | "chainId" | "results"> {
  readonly path: string;
  /** Unique in the import, and made of letters, digits and `_`. */
  readonly name: string;
}

function nameIn(id: string): string | undefined {
  return /::(\w+)(\[|$)/.exec(id)?.[1];
}

function differenceOf({ kind, results }: WrittenTest, fixture: unknown): string | undefined {
  const ours =
    kind === "state"
      ? stateResults(Object.values((fixture as StateFixture).post).flat()[0] as StatePostJson)
      : chainResults(fixture as BlockchainFixture);
  const name = Object.keys(results).find((key) => results[key] !== ours[key]);
  return (
    name && `${name}: the source has ${results[name]?.slice(0, 66)}, and the test gives ${ours[name]?.slice(0, 66)}`
  );
}

async function verifyOnChain(tests: readonly WrittenTest[], chainId: bigint, output: string, workers?: number) {
  const byName = new Map(tests.map((test) => [test.name, test]));
  const differences = new Map<WrittenTest, string>();
  const unseen = new Set(tests);
  let fileFault = "it gave no fixture";
  const progress = new Progress("comparing", tests.length);
  let done = 0;
  const { written } = await fillToFolder(
    {
      paths: tests.map(({ path, name, fork, kind }) => `${path}::${name}[fork_${fork}-${kind}_test]`),
      fork: [...new Set(tests.map(({ fork }) => fork.name()))].join(","),
      formats: ["state_test", "blockchain_test"],
      chainId,
      output,
      workers,
      strict: false,
    },
    {
      onFailure({ id, message }) {
        const [test, cause] = [byName.get(nameIn(id) ?? ""), `it does not fill: ${message.split("\n")[0]}`];
        if (test) differences.set(test, cause);
        else fileFault = cause;
      },
      onProgress({ passed, failed }) {
        progress.advance(passed + failed - done);
        done = passed + failed;
      },
    },
  ).finally(() => progress.finish());
  for (const { path } of written ? findFixtureFiles(output) : []) {
    for (const entry of readFixtureFile(path)) {
      const test = byName.get(nameIn(entry.id) ?? "") as WrittenTest;
      const difference = differenceOf(test, entry.parse());
      unseen.delete(test);
      if (difference) differences.set(test, difference);
    }
  }
  for (const test of unseen) if (!differences.has(test)) differences.set(test, fileFault);
  return differences;
}

/** Gives the cause for each test that does not give its source's results. */
export async function verify(tests: readonly WrittenTest[], workers?: number): Promise<Map<WrittenTest, string>> {
  const differences = new Map<WrittenTest, string>();
  for (const chainId of new Set(tests.map((test) => test.chainId))) {
    const onChain = tests.filter((test) => test.chainId === chainId);
    const found = await withTemporaryFolder((scratch) =>
      verifyOnChain(onChain, chainId, join(scratch, "fixtures"), workers),
    );
    for (const [test, cause] of found) differences.set(test, cause);
  }
  return differences;
}
