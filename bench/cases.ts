import { posix } from "node:path";
import {
  type BlockchainFixture,
  type FixtureFile,
  findFixtureFiles,
  formatOf,
  readFixtureFile,
  type StateFixture,
  type StatePostJson,
} from "../packages/fixtures/index.js";
import { InputError, inContext, parseList, parseObject } from "../packages/support/index.js";
import type { RunnableFixture } from "./serve.js";
import { asStateTests } from "./state-tests.js";

export type Kind = "state" | "blockchain";

/** Cases that run one after another in one process, and are summed up together. */
export interface CaseSet {
  readonly name: string;
  readonly folders: readonly string[];
}

export interface Case {
  readonly name: string;
  /** The name of its file's folder, or of the file itself if that lies at the top. */
  readonly group: string;
  readonly kind: Kind;
  /** Timed together. */
  readonly fixtures: readonly RunnableFixture[];
  /** The same state with nothing to execute. Its time is what a client needs to read the file and set the state up. */
  readonly baseline?: readonly RunnableFixture[];
  readonly gasUsed?: number;
}

export function kindOf(fixture: object): Kind | undefined {
  const format = formatOf(fixture);
  return format === "state_test" ? "state" : format === "blockchain_test" ? "blockchain" : undefined;
}

export function filesIn(folder: string): FixtureFile[] {
  const files = findFixtureFiles(folder);
  for (const { fault } of files) if (fault) throw new InputError(fault);
  return files;
}

/** An id without its file, and without the parameters that every case has. */
function shortName(id: string): string {
  return id.replace(/^.*::/, "").replace(/fork_\w+-|(blockchain|state)_test\w*-?/g, "");
}

function* stateCases(name: string, group: string, fixture: StateFixture): Generator<Case> {
  const entries = Object.entries(parseObject(fixture.post, "post")).flatMap(([fork, posts]) =>
    parseList(posts, `post.${fork}`, parseObject).map((post: object) => ({ fork, post: post as StatePostJson })),
  );
  for (const [index, { fork, post }] of entries.entries()) {
    yield {
      name: entries.length > 1 ? `${name}/${index}` : name,
      group,
      kind: "state",
      fixtures: [{ ...fixture, post: { [fork]: [post] } }],
      gasUsed: post.receipt && Number(post.receipt.cumulativeGasUsed),
    };
  }
}

function chainCase(name: string, group: string, fixture: BlockchainFixture): Case {
  parseObject(fixture.genesisBlockHeader, "genesisBlockHeader");
  parseList(fixture.blocks, "blocks", parseObject);
  const { hash, stateRoot } = fixture.genesisBlockHeader;
  const post = fixture.postState ? { postState: fixture.pre } : { postStateHash: stateRoot };
  const headers = fixture.blocks.flatMap((block) => ("blockHeader" in block ? [block.blockHeader] : []));
  const gasUsed = headers.reduce((sum, header) => sum + Number(header?.gasUsed), 0);
  const tests = asStateTests(fixture);
  if (tests) return { name, group, kind: "state", ...tests, gasUsed };
  const baseline = [{ ...fixture, blocks: [], lastblockhash: hash, ...post }];
  return { name, group, kind: "blockchain", fixtures: [fixture], baseline, gasUsed };
}

/** One case for each chain and each post state. Other formats are left out, as the clients' tools cannot run them. */
export function* casesIn(folders: readonly string[], filter: RegExp): Generator<Case> {
  for (const file of folders.flatMap(filesIn)) {
    const group = posix.parse(posix.parse(file.relativePath).dir || file.relativePath).name;
    for (const entry of readFixtureFile(file.path)) {
      if (!filter.test(`${file.path} ${entry.id}`)) continue;
      const fixture: object = entry.parseNormalized();
      const kind = kindOf(fixture);
      if (!kind) continue;
      const name = shortName(entry.id);
      yield* inContext(`${file.name}: ${entry.id}`, () =>
        kind === "state"
          ? [...stateCases(name, group, fixture as StateFixture)]
          : [chainCase(name, group, fixture as BlockchainFixture)],
      );
    }
  }
}
