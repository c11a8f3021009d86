/** The interface between the code that defines tests and the code that runs them. */

import type { Fixture, FixtureFormat, GroupShare } from "../fixtures/index.js";
import type { Fork } from "../forks/index.js";
import type { Alloc, Hex } from "../types/index.js";
import type { Tracer, TransitionTool } from "../vm/index.js";
import type { AddressSource, ResolvedSpec } from "./spec/resolved.js";

export interface SourceLocation {
  /** An absolute path. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ChecklistClaim {
  /** An item's id, or the start of several. */
  readonly item: string;
  /** The default is the test's own. */
  readonly eip?: number;
}

export interface Marks {
  /** Every name that `-m` can select, apart from the format: `slow`, `benchmark`, free tags and so on. */
  readonly tags: readonly string[];
  /** Why the case is not run. */
  readonly skip?: string;
  /** Why the case is expected to fail. The runner inverts the outcome, so an unexpected pass fails. */
  readonly xfail?: string;
  readonly checklist?: readonly ChecklistClaim[];
}

/** What decides which cases a test has on a fork. */
export interface CaseOptions {
  /** Whose marks apply: a test may be skipped by one command only. The default is `fill`. */
  readonly command?: "fill" | "execute";
  /** In millions of gas. A benchmark has one case for each; with none, its budget is 120 million. */
  readonly gasBenchmarkValues?: readonly number[];
  /** In thousands of executions. It excludes `gasBenchmarkValues`. */
  readonly fixedOpcodeCounts?: readonly number[];
}

export interface ResolveOptions {
  /** The default is 1. */
  readonly chainId?: bigint;
  /** The default is 120 million, and 10^12 for benchmarks. */
  readonly blockGasLimit?: bigint;
  /** Where `pre` puts new accounts. By default their addresses derive from their content. */
  readonly addresses?: AddressSource;
}

/** One call of the transition tool. */
export interface Execution {
  readonly mode: "state" | "block";
  /** The position in the test's list of blocks; 0 in state mode. */
  readonly blockIndex: number;
}

export interface FillOptions extends ResolveOptions {
  readonly tool: TransitionTool;
  /** Formats that the case does not have are ignored. */
  readonly formats: readonly FixtureFormat[];
  /** Called before each execution. */
  readonly tracer?: (execution: Execution) => Tracer | undefined;
  /** Puts a benchmark's opcode counts into `_info.metadata`. Counting traces the whole workload. */
  readonly opcodeCounts?: boolean;
  /** The case's group, for `blockchain_test_engine_x`. By default its genesis holds its own accounts alone. */
  readonly group?: () => { readonly preHash: Hex; readonly pre: Alloc };
}

export interface FilledFixture {
  readonly format: FixtureFormat;
  /** The runner adds `_info.hash` and `_info.url`. Parts other than `_info` are shared: do not change them. */
  readonly fixture: Fixture;
}

/** Thrown by `fill` and `resolve` when only the spec shows that a case does not apply. It counts as skipped. */
export class SkippedCase extends Error {
  override name = "SkippedCase";
}

/** One test, on one fork, with one choice of parameters. */
export interface TestCase {
  readonly fork: Fork;
  /** The id without a format: `chainid[fork_Prague-tx_type_2]`. */
  readonly title: string;
  /** The parameters' part of the id, such as `tx_type_2`; empty when there are none. */
  readonly parameterId: string;
  readonly marks: Marks;
  /** Every format that the case can be written in, `blockchain_test_engine_x` included. */
  readonly formats: readonly FixtureFormat[];
  /** The folder below the format's: `for_prague`, or `for_osaka_at_0030M`. */
  readonly forkFolder: string;
  /** What follows `<file>::` in a fixture's id: `chainid[fork_Prague-state_test-tx_type_2]`. */
  id(format: FixtureFormat): string;
  /** Runs the test function afresh, and gives its spec with every default applied. Nothing is executed. */
  resolve(options?: ResolveOptions): Promise<ResolvedSpec>;
  /** For a case that has the format `blockchain_test_engine_x`. Nothing is executed. */
  preAllocGroup(options?: ResolveOptions): Promise<GroupShare>;
  /** Throws an `InputError` whose message explains a bad spec or a failed expectation in full. */
  fill(options: FillOptions): Promise<FilledFixture[]>;
}

export interface TestDefinition {
  readonly name: string;
  readonly kind: "state" | "blockchain" | "benchmark" | "transaction";
  readonly location: SourceLocation;
  /** The EIP that `referenceSpec` names. */
  readonly eip?: number;
  /** The marks of the test as a whole. A case may have more. */
  readonly marks: Marks;
  /**
   * The cases on exactly this fork; none where the test is not valid. A test of a transition has cases on transition
   * forks only. Throws an `InputError` when two cases have one id.
   */
  cases(fork: Fork, options?: CaseOptions): TestCase[];
}

/** A builder chain on which `define` has not been called. */
export interface OpenChain {
  readonly name: string;
  readonly location: SourceLocation;
}

let listener: ((test: TestDefinition) => void) | undefined;
const openChains = new Set<OpenChain>();

/** Sets the function that every `define` calls. Refusing two tests of one name in a file is its job. */
export function onDefine(next: typeof listener): void {
  listener = next;
}

/** The chains begun since the last call that never reached `define`. Call it when a test file has loaded. */
export function takeOpenChains(): OpenChain[] {
  const chains = [...openChains];
  openChains.clear();
  return chains;
}

export function openChain(chain: OpenChain): void {
  openChains.add(chain);
}

export function closeChain(chain: OpenChain): void {
  openChains.delete(chain);
}

export function registerTest(test: TestDefinition): void {
  listener?.(test);
}
