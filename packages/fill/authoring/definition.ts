/** Turns a finished chain of markers into a test's cases. */

import type { FixtureFormat, FixtureInfo } from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { didYouMean, InputError } from "../../support/index.js";
import { type BenchmarkTestSpec, resolveBenchmarkSpec } from "../benchmark/benchmark-spec.js";
import { type BenchmarkSize, benchmarkSizes } from "../benchmark/sizes.js";
import { blockSizes } from "../building/block-sizes.js";
import { fillSpec } from "../building/fill-spec.js";
import { groupShare } from "../building/pre-alloc-group.js";
import { PreState } from "../spec/pre.js";
import type { ResolvedSpec } from "../spec/resolved.js";
import {
  type BlockchainTestSpec,
  resolveBlockchainSpec,
  resolveStateSpec,
  resolveTransactionSpec,
  type StateTestSpec,
  type TransactionTestSpec,
} from "../spec/specs.js";
import type {
  CaseOptions,
  FilledFixture,
  FillOptions,
  GroupShare,
  Marks,
  OpenChain,
  ResolveOptions,
  TestCase,
  TestDefinition,
} from "../test-case.js";
import { formatLabel, formatsOn, markedFormats } from "./formats.js";
import type { Markers } from "./markers.js";
import { mergeMarks, SWITCH_TAGS } from "./marks.js";
import { type Choice, combinations } from "./parameters.js";
import { checkSatisfiable, isValidOn } from "./validity.js";

interface Test extends OpenChain {
  readonly kind: TestDefinition["kind"];
  readonly markers: Markers;
  readonly body: (context: object) => unknown;
}

/** A misspelt parameter must not read as undefined, which most fields take for "use the default". */
function strictContext(context: object): object {
  return new Proxy(context, {
    get(target, key) {
      if (typeof key === "string" && !(key in target) && key !== "then" && key !== "toJSON") {
        const known = Object.keys(target);
        throw new InputError(`the context has no "${key}".${didYouMean(key, known) || ` It has ${known.join(", ")}.`}`);
      }
      return Reflect.get(target, key);
    },
  });
}

function marksOf(test: Test, choices: readonly Choice[], command: CaseOptions["command"] = "fill"): Marks {
  const ofKind = test.kind === "benchmark" ? [{ tags: ["benchmark"] }] : [];
  return mergeMarks([...ofKind, ...test.markers.marks, ...choices.flatMap((choice) => choice.marks)], command);
}

class Case implements TestCase {
  readonly parameterId: string;
  readonly marks: Marks;
  readonly formats: readonly FixtureFormat[];

  constructor(
    private readonly test: Test,
    readonly fork: Fork,
    private readonly choices: readonly Choice[],
    private readonly size: BenchmarkSize | undefined,
    command: CaseOptions["command"],
  ) {
    this.parameterId = [...choices.map((choice) => choice.id), size?.id].filter(Boolean).join("-");
    this.marks = marksOf(test, choices, command);
    this.formats = formatsOn(fork, markedFormats(test.kind, this.marks));
  }

  get title(): string {
    return this.idWith("");
  }

  get forkFolder(): string {
    return `for_${this.fork.name().toLowerCase()}${this.size?.folderSuffix ?? ""}`;
  }

  id(format: FixtureFormat): string {
    return this.idWith(formatLabel(this.test.kind, format));
  }

  private idWith(label: string): string {
    return `${this.test.name}[${[`fork_${this.fork}`, label, this.parameterId].filter(Boolean).join("-")}]`;
  }

  async resolve({ chainId = 1n, blockGasLimit, addresses }: ResolveOptions = {}): Promise<ResolvedSpec> {
    const { test, fork, size } = this;
    const pre = new PreState(fork, this.marks.tags.includes(SWITCH_TAGS.preAllocMutable), addresses);
    const groupSalt = test.markers.groupSalt === "separate" ? this.title : test.markers.groupSalt;
    const context = { fork, chainId, blockGasLimit, pre, groupSalt };
    const given = {
      pre,
      fork,
      chainId,
      ...(size && { gasBenchmarkValue: size.budget }),
      ...(test.kind === "blockchain" && { blockSizes: (chain: BlockchainTestSpec) => blockSizes(chain, context) }),
    };
    const spec = await test.body(
      strictContext(Object.assign(given, ...this.choices.map((choice) => choice.bind(pre)))),
    );
    if (spec === undefined) throw new InputError("the test function returned nothing; it must return its spec");
    if (size) return resolveBenchmarkSpec(spec as BenchmarkTestSpec, context, size);
    if (test.kind === "state") return resolveStateSpec(spec as StateTestSpec, context);
    if (test.kind === "blockchain") return resolveBlockchainSpec(spec as BlockchainTestSpec, context);
    return resolveTransactionSpec(spec as TransactionTestSpec, context);
  }

  async preAllocGroup(options?: ResolveOptions): Promise<GroupShare> {
    return groupShare(await this.resolve(options));
  }

  async fill(options: FillOptions): Promise<FilledFixture[]> {
    const { description, reference } = this.test.markers;
    const info: FixtureInfo = {
      description: description ?? "",
      ...(reference && { "reference-spec": reference.url }),
      ...(reference?.version && { "reference-spec-version": reference.version }),
    };
    const formats = this.formats.filter((format) => options.formats.includes(format));
    try {
      return fillSpec(await this.resolve(options), { ...options, formats }, info);
    } catch (error) {
      if (error instanceof InputError) {
        for (const { origin } of this.choices) if (origin) error.message += `\n  at ${origin}`;
      }
      throw error;
    }
  }
}

function casesOn(test: Test, fork: Fork, options: CaseOptions): TestCase[] {
  if (!isValidOn(test.markers.validity, fork)) return [];
  const sizes = test.kind === "benchmark" ? benchmarkSizes(options) : [undefined];
  const cases = combinations(test.markers.parameters, fork)
    .flatMap((choices) => sizes.map((size) => new Case(test, fork, choices, size, options.command)))
    .filter((testCase) => testCase.formats.length > 0);
  const ids = new Set<string>();
  for (const { parameterId, title } of cases) {
    if (ids.has(parameterId))
      throw new InputError(`two cases have the id ${title}; name them with param(value, { id })`);
    ids.add(parameterId);
  }
  return cases;
}

export function defineTest(test: Test): TestDefinition {
  checkSatisfiable(test.markers.validity);
  const marks = marksOf(test, []);
  markedFormats(test.kind, marks);
  const { name, kind, location } = test;
  const eip = Number(/\/eip-(\d+)(\.md)?$/.exec(test.markers.reference?.url ?? "")?.[1]) || undefined;
  return { name, kind, location, eip, marks, cases: (fork, options = {}) => casesOn(test, fork, options) };
}
