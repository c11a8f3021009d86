/** Which cases of a test a run takes, and how they are cut into batches. */

import type { FixtureFormat } from "../../fixtures/index.js";
import { getFork } from "../../forks/index.js";
import { parseExpression } from "../../support/index.js";
import { ascending } from "../../types/index.js";
import type { CaseOptions, TestCase, TestDefinition } from "../test-case.js";
import type { TestFile } from "./test-files.js";

export const DEFAULT_FORMATS: readonly FixtureFormat[] = [
  "state_test",
  "blockchain_test",
  "blockchain_test_engine",
  "blockchain_test_sync",
  "transaction_test",
];

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface Selection extends CaseOptions {
  /** Names, transitions included. */
  readonly forks: readonly string[];
  readonly formats: readonly FixtureFormat[];
  /** `-k` */
  readonly keywords?: string;
  /** `-m` */
  readonly markers?: string;
  readonly includeBenchmarks?: boolean;
  readonly shard?: Shard;
}

export interface SelectedCase {
  readonly file: TestFile;
  readonly test: TestDefinition;
  readonly testCase: TestCase;
  /** Never empty. */
  readonly formats: readonly FixtureFormat[];
}

export function fixtureId({ file, testCase }: SelectedCase, format: FixtureFormat): string {
  return `${file.id}::${testCase.id(format)}`;
}

export function fileOfId(id: string): string {
  return id.replace(/::.*/s, "");
}

export interface Selected {
  /** In the order of their ids. */
  readonly cases: SelectedCase[];
  /** Whether the test has any case on the fork, before filters. */
  readonly isValid: boolean;
  readonly benchmarksLeftOut: boolean;
}

export type Selector = (file: TestFile, test: TestDefinition, fork: string) => Selected;

export function isNamed({ only }: TestFile, test: TestDefinition): boolean {
  return only?.some((name) => name === test.name || name.startsWith(`${test.name}[`)) ?? true;
}

export function createSelector(selection: Selection): Selector {
  const keywords = parseExpression(selection.keywords ?? "", "-k");
  const markers = parseExpression(selection.markers ?? "", "-m");

  function matches(file: TestFile, test: TestDefinition, testCase: TestCase, format: FixtureFormat): boolean {
    const { tags } = testCase.marks;
    return (
      selection.formats.includes(format) &&
      (file.only?.some((name) => [test.name, testCase.title, testCase.id(format)].includes(name)) ?? true) &&
      markers((name) => name === format || tags.includes(name)) &&
      keywords((word) => `${file.id}::${testCase.id(format)}`.toLowerCase().includes(word.toLowerCase()))
    );
  }

  return (file, test, fork) => {
    const all = test.cases(getFork(fork), selection);
    const takesBenchmarks = selection.includeBenchmarks || file.only !== undefined;
    const wanted = takesBenchmarks ? all : all.filter(({ marks }) => !marks.tags.includes("benchmark"));
    const cases = wanted
      .map((testCase) => {
        const formats = testCase.formats.filter((format) => matches(file, test, testCase, format));
        return { file, test, testCase, formats };
      })
      .filter(({ formats }) => formats.length > 0)
      .sort((a, b) => ascending(a.testCase.title, b.testCase.title));
    return { cases, isValid: all.length > 0, benchmarksLeftOut: wanted.length < all.length };
  };
}

/** Cases that one worker runs in a row: of one test on one fork. */
export interface Batch {
  readonly cases: readonly SelectedCase[];
  /** Whether it holds all that this run has of the test on the fork. */
  readonly isWhole: boolean;
}

export function isSlow({ testCase }: SelectedCase): boolean {
  return testCase.marks.tags.includes("slow") || testCase.marks.tags.includes("benchmark");
}

/** Small enough to spread one large test over the cores, large enough that most fixture files have one writer. */
export function batchesOf(cases: readonly SelectedCase[]): Batch[] {
  const size = cases.some(isSlow) ? 4 : 200;
  return Array.from({ length: Math.ceil(cases.length / size) }, (_, index) => ({
    cases: cases.slice(index * size, (index + 1) * size),
    isWhole: cases.length <= size,
  }));
}
