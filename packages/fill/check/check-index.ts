/** Checks `.meta/index.json` against the fixtures that were found. */

import { checkAgreement } from "../../consume/index.js";
import {
  ascending,
  bytesToHex,
  concatBytes,
  type Hash,
  type Hex,
  hexToBytes,
  sha256,
  wordToHash,
} from "../../types/index.js";
import { checkSchema } from "./schemas.js";

/** What the index says of a fixture, under the index's key names. */
export interface IndexedFields {
  fixture_hash: Hash;
  format: string;
  pre_hash?: Hex;
}

/** By path below the folder, then by id. A damaged fixture has null, and so has a file that could not be read. */
export type FoundFixtures = Map<string, Map<string, IndexedFields | null> | null>;

interface IndexEntry extends IndexedFields {
  id: string;
  json_path: string;
}

interface Index {
  root_hash: Hash;
  test_count: number;
  test_cases: IndexEntry[];
}

/** EEST's index treats hashes as integers. */
function padded(hash: Hex): Hash {
  return wordToHash(BigInt(hash));
}

/** A node's hash is that of its children's hashes in the order of their names: folders, then files, then ids. */
function treeHash(leaves: readonly { names: string[]; hash: Hash }[], depth = 0): Uint8Array {
  const [first] = leaves;
  if (first?.names.length === depth) return hexToBytes(first.hash);
  const children = new Map<string, (typeof leaves)[number][]>();
  for (const leaf of leaves) {
    const name = leaf.names[depth] ?? "";
    if (children.get(name)?.push(leaf) === undefined) children.set(name, [leaf]);
  }
  const sorted = [...children].sort(([a], [b]) => ascending(a, b));
  return sha256(concatBytes(sorted.map(([, child]) => treeHash(child, depth + 1))));
}

/** Yields each disagreement with the folder. A fault within the index itself is thrown. */
export function* indexFaults(json: unknown, found: FoundFixtures): Generator<string> {
  checkSchema("index", json);
  const { test_cases: entries, ...summary } = json as Index;
  const listed = new Set<IndexedFields>();
  for (const { id, json_path: path, ...stated } of entries) {
    const fixtures = found.get(path);
    const fields = fixtures?.get(id);
    if (fixtures === null || fields === null) continue;
    if (fields === undefined) {
      yield `lists ${id} in ${path}, which ${fixtures ? "does not hold it" : "does not exist"}`;
      continue;
    }
    if (listed.has(fields)) yield `lists ${id} twice`;
    listed.add(fields);
    const normalized = { ...stated, fixture_hash: padded(stated.fixture_hash), pre_hash: stated.pre_hash ?? undefined };
    for (const key of ["fixture_hash", "format", "pre_hash"] as const) {
      if (normalized[key] !== fields[key]) yield `gives ${id} the ${key} ${stated[key]}, but it has ${fields[key]}`;
    }
  }
  for (const [path, fixtures] of found) {
    for (const [id, fields] of fixtures ?? []) if (fields && !listed.has(fields)) yield `lacks ${id} of ${path}`;
  }
  const leaves = entries.map((entry) => ({
    names: [...entry.json_path.split("/"), entry.id],
    hash: padded(entry.fixture_hash),
  }));
  checkAgreement("test_count", summary.test_count, entries.length, "test_cases has");
  checkAgreement("root_hash", padded(summary.root_hash), bytesToHex(treeHash(leaves)), "test_cases gives");
}
