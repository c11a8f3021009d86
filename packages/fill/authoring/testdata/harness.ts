/** Fills a test in this process, for unit tests. */
import { expect } from "vitest";
import { builtinCases } from "../../../consume/index.js";
import { getFork } from "../../../forks/index.js";
import { type BlockchainFixture, type EngineFixture, type EngineXFixture, FORMAT_FOLDERS, type FixtureFormat, type StateFixture, type SyncFixture, type TransactionFixture } from "../../../fixtures/index.js";
import { InputError } from "../../../support/index.js";
import { builtinTool } from "../../../vm/index.js";
import type { CaseOptions, FillOptions, TestDefinition } from "../../test-case.js";

export interface Fixtures {
  state_test: StateFixture;
  blockchain_test: BlockchainFixture;
  blockchain_test_engine: EngineFixture;
  blockchain_test_engine_x: EngineXFixture;
  blockchain_test_sync: SyncFixture;
  transaction_test: TransactionFixture;
}

type Options = Partial<FillOptions> & CaseOptions;

export const ALL_FORMATS = Object.keys(FORMAT_FOLDERS) as FixtureFormat[];

/** The fixtures of each case, by format. */
export async function fillAll(test: TestDefinition, fork = "Prague", options: Options = {}): Promise<Fixtures[]> {
  const all: Fixtures[] = [];
  for (const testCase of test.cases(getFork(fork), options)) {
    const filled = await testCase.fill({ tool: builtinTool, formats: ALL_FORMATS, ...options });
    for (const { format, fixture } of filled) {
      if ("engineNewPayloads" in fixture) continue;
      for (const each of builtinCases(JSON.parse(JSON.stringify(fixture)))) expect(each.run().error).toBeUndefined();
    }
    all.push(Object.fromEntries(filled.map(({ format, fixture }) => [format, fixture])) as unknown as Fixtures);
  }
  expect(all.length).toBeGreaterThan(0);
  return all;
}

export async function fillOne(test: TestDefinition, fork = "Prague", options: Options = {}): Promise<Fixtures> {
  return (await fillAll(test, fork, options))[0] as Fixtures;
}

/** The message of the input error that filling must end with. */
export async function failureOf(test: TestDefinition, fork = "Prague", options: Options = {}): Promise<string> {
  const error = await fillAll(test, fork, options).then(
    () => "the fill passed",
    (thrown: unknown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return (error as InputError).message;
}

export function titles(test: TestDefinition, fork = "Prague"): string[] {
  return test.cases(getFork(fork)).map((testCase) => testCase.title);
}
