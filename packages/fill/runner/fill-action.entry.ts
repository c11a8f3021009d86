/** Fills cases and writes their fixtures, on a worker. */
import { join } from "node:path";
import type { WrittenFixtures } from "../../fixtures/index.js";
import {
  BatchWriter,
  cachingFixtureHash,
  type FixtureFormat,
  fixturePath,
  GROUPS_PATH,
  groupFile,
  indexEntry,
  type PreAllocGroupJson,
} from "../../fixtures/index.js";
import { BoundedCache, InputError, readJsonFile } from "../../support/index.js";
import { type Alloc, allocFromJson, type Hex } from "../../types/index.js";
import type { TransitionTool } from "../../vm/index.js";
import type { GasSearchResult } from "../gas/index.js";
import { type FilledFixture, type ResolveOptions, SkippedCase } from "../test-case.js";
import type { CaseAction } from "./action.js";
import { type Batch, fixtureId, type SelectedCase } from "./selection.js";
import { createTool, recorded, type ToolOptions } from "./tools.js";

export interface FillActionOptions extends ResolveOptions, ToolOptions {
  readonly output: { readonly folder: string; readonly scratch: string };
  /** The group of each `blockchain_test_engine_x` fixture, by its id. */
  readonly preHashes?: ReadonlyMap<string, Hex>;
  readonly sourceUrl?: string;
  readonly singleFixturePerFile?: boolean;
  readonly opcodeCounts?: boolean;
  readonly optimizeGas?: boolean;
  readonly optimizeGasMaxGasLimit?: bigint;
  readonly optimizeGasPostProcessing?: boolean;
}

export interface FillActionResult {
  readonly written?: readonly WrittenFixtures[];
  readonly gasLimit?: readonly [id: string, found: GasSearchResult];
}

class FillAction implements CaseAction<FillActionResult> {
  readonly #tool: TransitionTool;
  readonly #writer: BatchWriter;
  readonly #hash = cachingFixtureHash();
  readonly #groups = new BoundedCache<Hex, Alloc>(16, (preHash) => {
    const path = groupFile(join(this.options.output.folder, GROUPS_PATH), preHash);
    return allocFromJson((readJsonFile(path) as PreAllocGroupJson).pre, "the group's pre");
  });

  constructor(private readonly options: FillActionOptions) {
    this.#tool = createTool(options);
    this.#writer = new BatchWriter(options.output);
  }

  async run(selected: SelectedCase): Promise<FillActionResult | undefined> {
    const { chainId, blockGasLimit, opcodeCounts } = this.options;
    const { testCase } = selected;
    const isExpectedToFail = testCase.marks.xfail !== undefined;
    // Such a case has no share in a group.
    const formats = selected.formats.filter((format) => !isExpectedToFail || format !== "blockchain_test_engine_x");
    if (formats.length === 0) throw new SkippedCase();
    const group = () => this.#groupOf(selected);
    const execution = recorded(this.#tool, selected, this.options);
    const filled = await testCase.fill({ formats, chainId, blockGasLimit, opcodeCounts, group, ...execution });
    if (isExpectedToFail) return undefined;
    const searches = this.options.optimizeGas && formats.includes("state_test");
    const result = searches ? await this.#searchGas(selected) : undefined;
    for (const fixture of filled) this.#write(selected, fixture);
    return result;
  }

  endBatch({ cases, isWhole }: Batch): FillActionResult {
    const { file, test } = cases[0] as SelectedCase;
    return {
      written: this.#writer.finish(`${file.id}::${test.name}`, isWhole || this.options.singleFixturePerFile === true),
    };
  }

  #groupOf(selected: SelectedCase) {
    const preHash = this.options.preHashes?.get(fixtureId(selected, "blockchain_test_engine_x"));
    if (preHash === undefined)
      throw new InputError("the case is in no pre-allocation group: its function failed when the groups were formed");
    return { preHash, pre: this.#groups.get(preHash) };
  }

  async #searchGas(selected: SelectedCase): Promise<FillActionResult> {
    const { chainId, blockGasLimit, optimizeGasMaxGasLimit, optimizeGasPostProcessing } = this.options;
    const { findMinimalGasLimit } = await import("../gas/index.js");
    const spec = await selected.testCase.resolve({ chainId, blockGasLimit });
    const found = findMinimalGasLimit(spec, optimizeGasMaxGasLimit, optimizeGasPostProcessing);
    return { gasLimit: [fixtureId(selected, "state_test"), found] };
  }

  #pathOf({ file, test, testCase }: SelectedCase, format: FixtureFormat): string {
    const parameterId = this.options.singleFixturePerFile ? testCase.parameterId : undefined;
    return fixturePath(format, { forkFolder: testCase.forkFolder, module: file.module, test: test.name, parameterId });
  }

  #write(selected: SelectedCase, { format, fixture }: FilledFixture): void {
    const { file, test } = selected;
    const hash = this.#hash(fixture);
    // A helper in another file may have defined the test.
    const line = test.location.file.replaceAll("\\", "/") === file.path ? `#L${test.location.line}` : "";
    const url = `${this.options.sourceUrl ?? ""}${file.id}${line}`;
    const entry = indexEntry(fixtureId(selected, format), this.#pathOf(selected, format), hash, fixture);
    this.#writer.add(entry, { ...fixture, _info: { hash, ...fixture._info, url } });
  }
}

export default function fillAction(options: FillActionOptions): CaseAction<FillActionResult> {
  return new FillAction(options);
}
