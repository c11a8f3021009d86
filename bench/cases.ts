import { basename, posix } from "node:path";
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

export type Kind = "state" | "blockchain";

export interface Case {
  readonly name: string;
  /** The folder of the case's file. */
  readonly group: string;
  readonly kind: Kind;
  readonly fixture: RunnableFixture;
  /** The same chain with no blocks. Its time is what a client needs to read the file and set up the genesis. */
  readonly baseline?: BlockchainFixture;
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
      fixture: { ...fixture, post: { [fork]: [post] } },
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
  return {
    name,
    group,
    kind: "blockchain",
    fixture,
    baseline: { ...fixture, blocks: [], lastblockhash: hash, ...post },
    gasUsed: headers.reduce((sum, header) => sum + Number(header?.gasUsed), 0),
  };
}

/** One case for each chain and each post state. Other formats are left out, as the clients' tools cannot run them. */
export function* casesIn(folders: readonly string[], filter: RegExp): Generator<Case> {
  for (const { folder, file } of folders.flatMap((folder) => filesIn(folder).map((file) => ({ folder, file })))) {
    const group = posix.join(basename(folder), posix.dirname(file.relativePath));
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
