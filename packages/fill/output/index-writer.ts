/** `.meta/index.json`, in EEST's format. */
import { createHash } from "node:crypto";
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  ascending,
  bytesToHex,
  type Fixture,
  type FixtureFormat,
  formatOf,
  type Hash,
  type Hex,
  hexToBytes,
} from "../../types/index.js";
import { BufferedFile, writing } from "./buffered-file.js";
import { INDEX_PATH } from "./fixture-path.js";

export interface IndexEntry {
  readonly id: string;
  readonly json_path: string;
  readonly fixture_hash: Hash;
  readonly fork: string;
  readonly format: FixtureFormat;
  readonly pre_hash?: Hex;
}

export function indexEntry(id: string, path: string, hash: Hash, fixture: Fixture): IndexEntry {
  const forks =
    "network" in fixture ? [fixture.network] : Object.keys("post" in fixture ? fixture.post : fixture.result);
  return {
    id,
    json_path: path,
    fixture_hash: hash,
    fork: forks[0] as string,
    format: formatOf(fixture) as FixtureFormat,
    pre_hash: "preHash" in fixture ? fixture.preHash : undefined,
  };
}

/** Where some of a file's entries lie in the spool. */
interface Span {
  readonly firstId: string;
  readonly offset: number;
  readonly size: number;
}

type Folder = Map<string, Folder | Span[]>;

function byName<T>(folder: Map<string, T>): T[] {
  return [...folder.keys()].sort().map((name) => folder.get(name) as T);
}

/** Takes entries in any order and keeps them on disk, so that memory does not grow with the number of fixtures. */
export class IndexWriter {
  readonly #tree: Folder = new Map();
  readonly #forks = new Set<string>();
  readonly #formats = new Set<string>();
  readonly #spool: number;
  #spoolSize = 0;
  count = 0;

  constructor(private readonly spoolPath: string) {
    this.#spool = writing(spoolPath, () => openSync(spoolPath, "wx+"));
  }

  /** Adds neighbouring entries of one fixture file, ascending by id. */
  add(entries: readonly IndexEntry[]): void {
    const [first] = entries;
    if (first === undefined) return;
    const bytes = Buffer.from(JSON.stringify(entries));
    writing(this.spoolPath, () => writeFileSync(this.#spool, bytes));
    this.#spansOf(first.json_path).push({ firstId: first.id, offset: this.#spoolSize, size: bytes.length });
    this.#spoolSize += bytes.length;
    this.count += entries.length;
    for (const { fork, format } of entries) {
      this.#forks.add(fork);
      this.#formats.add(format);
    }
  }

  write(folder: string): void {
    const summary = {
      root_hash: bytesToHex(this.#hash(this.#tree)),
      created_at: new Date().toISOString(),
      test_count: this.count,
      forks: [...this.#forks].sort(),
      fixture_formats: [...this.#formats].sort(),
    };
    const file = new BufferedFile(join(folder, INDEX_PATH));
    file.write(`${JSON.stringify(summary, undefined, 2).slice(0, -"\n}".length)},\n  "test_cases": [`);
    let separator = "";
    for (const entry of this.#entries(this.#tree)) {
      file.write(`${separator}\n    ${JSON.stringify(entry)}`);
      separator = ",";
    }
    file.write("\n  ]\n}\n");
    file.close();
  }

  close(): void {
    closeSync(this.#spool);
  }

  #spansOf(path: string): Span[] {
    const names = path.split("/");
    let node: Folder | Span[] = this.#tree;
    for (const [depth, name] of names.entries()) {
      const folder = node as Folder;
      node = folder.get(name) ?? (depth === names.length - 1 ? [] : new Map());
      folder.set(name, node);
    }
    return node as Span[];
  }

  *#entries(node: Folder | Span[]): Generator<IndexEntry> {
    if (node instanceof Map) {
      for (const child of byName(node)) yield* this.#entries(child);
      return;
    }
    for (const { offset, size } of node.sort((a, b) => ascending(a.firstId, b.firstId))) {
      const bytes = Buffer.allocUnsafe(size);
      readSync(this.#spool, bytes, 0, size, offset);
      yield* JSON.parse(bytes.toString()) as IndexEntry[];
    }
  }

  /** A file hashes its fixtures' hashes in the order of ids, and a folder its children's in the order of names. */
  #hash(node: Folder | Span[]): Uint8Array {
    const hash = createHash("sha256");
    if (node instanceof Map) for (const child of byName(node)) hash.update(this.#hash(child));
    else for (const entry of this.#entries(node)) hash.update(hexToBytes(entry.fixture_hash));
    return hash.digest();
  }
}
