/** Turns a finished chain of markers into a test's cases. */

import type { FixtureFormat, FixtureInfo, GroupShare } from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { didYouMean, InputError, isStrict } from "../../support/index.js";
import type { TransitionTool } from "../../vm/index.js";
import { type BenchmarkTestSpec, resolveBenchmarkSpec } from "../benchmark/benchmark-spec.js";
import { type BenchmarkSize, benchmarkSizes } from "../benchmark/sizes.js";
import { blockSizes } from "../building/block-sizes.js";
import { fillSpec } from "../building/fill-spec.js";
import { groupShare } from "../building/pre-alloc-group.js";
import { warnIfNeverChosen } from "../doubts/empty-parameters.js";
import { warnIfDifferent } from "../doubts/repeatability.js";
import { warnOfUndefined } from "../doubts/undefined-values.js";
import { watchingForVacuity } from "../doubts/vacuity.js";
import { withPlace } from "../explain/failure.js";
import { PreState } from "../spec/pre.js";
import type { ResolvedSpec } from "../spec/resolved.js";
import {
  type BlockchainTestSpec,
  resolveBlockchainSpec,
  resolveStateSpec,
  resolveTransactionSpec,
} from "../spec/specs.js";
import type {
  CaseOptions,
  FilledFixture,
  FillOptions,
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

const RESOLVERS = { state: resolveStateSpec, blockchain: resolveBlockchainSpec, transaction: resolveTransactionSpec };

/** A test that is generated from another file, as from a filler, is taken as it is. */
function isAuthored({ location }: Test): boolean {
  return /\.m?[jt]s$/.test(location.file);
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
    private readonly isFirst: boolean,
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

  async resolve(options: ResolveOptions = {}): Promise<ResolvedSpec> {
    return (await this.run(options)).resolve();
  }

  /** Runs the test function. What it wrote is kept, since a fault in it is traced to its line. */
  private async run({ chainId = 1n, blockGasLimit, addresses }: ResolveOptions) {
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
    const resolve = (): ResolvedSpec => {
      const resolved = size
        ? resolveBenchmarkSpec(spec as BenchmarkTestSpec, context, size)
        : RESOLVERS[test.kind as keyof typeof RESOLVERS](spec as never, context);
      if (isAuthored(test)) warnOfUndefined(spec);
      return resolved;
    };
    return { written: spec, resolve };
  }

  /** A second run of every test function would slow each fill by a sixth, so only a strict one pays for it. */
  private get runsTwice(): boolean {
    const isCostly = this.marks.tags.includes(SWITCH_TAGS.slow) || this.size !== undefined;
    return isAuthored(this.test) && (isStrict() || (this.isFirst && !isCostly));
  }

  private async locate(error: InputError, written: unknown): Promise<void> {
    const { location } = this.test;
    const { specPathOf } = await import("../explain/spec-path.js");
    const { lineOfSpecPath } = await import("../explain/spec-line.js");
    // The line is a courtesy: a source that cannot be read or parsed must not hide the failure.
    const line = await lineOfSpecPath(location, specPathOf(error.message, written)).catch(() => undefined);
    if (line !== undefined) error.message = withPlace(error.message, `${location.file}:${line}`);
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
    let written: unknown;
    try {
      const run = await this.run(options);
      written = run.written;
      const spec = run.resolve();
      const fillWith = (tool: TransitionTool) => fillSpec(spec, { ...options, formats, tool }, info);
      const filled = isAuthored(this.test) ? watchingForVacuity(spec, options.tool, fillWith) : fillWith(options.tool);
      if (this.runsTwice) warnIfDifferent(spec, await this.resolve(options));
      return filled;
    } catch (error) {
      if (error instanceof InputError) {
        for (const { origin } of this.choices) if (origin) error.message += `\n  at ${origin}`;
        if (written !== undefined && isAuthored(this.test)) await this.locate(error, written);
      }
      throw error;
    }
  }
}

function casesOn(test: Test, fork: Fork, options: CaseOptions): TestCase[] {
  if (!isValidOn(test.markers.validity, fork)) return [];
  const sizes = test.kind === "benchmark" ? benchmarkSizes(options) : [undefined];
  const rows = combinations(test.markers.parameters, fork);
  if (rows.length === 0 && isAuthored(test))
    warnIfNeverChosen(test.markers.parameters, (other) => isValidOn(test.markers.validity, other));
  const cases = rows
    .flatMap((choices, row) => sizes.map((size) => new Case(test, fork, choices, size, options.command, row === 0)))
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
