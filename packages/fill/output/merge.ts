/** Joins the shards of one fill into what an unsharded fill writes. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type FixtureEntry, readFixtureFile } from "../../consume/index.js";
import {
  ascending,
  canonicalJson,
  type Fixture,
  fixtureHash,
  InputError,
  isWithin,
  UsageError,
} from "../../types/index.js";
import { filesBelow, withOutputFolder } from "./archive.js";
import { BufferedFile } from "./buffered-file.js";
import type { Destination } from "./destination.js";
import { FixtureFileWriter } from "./fixture-file.js";
import { readIndex } from "./index-reader.js";
import { type IndexEntry, indexEntry } from "./index-writer.js";
import { GROUPS_PATH } from "./pre-alloc-groups.js";
import { readShardRecord, type ShardRecord } from "./shard-record.js";
import { StagedOutput } from "./staged-output.js";

interface ShardFolder extends ShardRecord {
  readonly name: string;
  readonly folder: string;
}

const MAX_LISTED = 10;

function checkShards(shards: readonly ShardFolder[]): void {
  const [first] = shards as [ShardFolder];
  const byIndex = new Map<number, ShardFolder>();
  for (const shard of shards) {
    const [theirs, ours]: Record<string, unknown>[] = [first, shard].map(({ fill, count }) => ({ count, ...fill }));
    for (const key of Object.keys({ ...theirs, ...ours })) {
      const [a, b] = [theirs, ours].map((settings) => canonicalJson(settings?.[key] ?? null));
      if (a === b) continue;
      throw new InputError(`mismatched shards: ${key} is ${a} in ${first.name}, but ${b} in ${shard.name}`);
    }
    const earlier = byIndex.get(shard.index);
    if (earlier)
      throw new InputError(`shard ${shard.index}/${shard.count} is repeated: ${earlier.name} and ${shard.name}`);
    byIndex.set(shard.index, shard);
    if (shard.failed > 0) throw new InputError(`${shard.name} is incomplete: ${shard.failed} of its fixtures failed`);
  }
  const missing: string[] = [];
  for (let index = 1; index <= first.count && missing.length < MAX_LISTED; index++) {
    if (!byIndex.has(index)) missing.push(`${index}/${first.count}`);
  }
  if (missing.length > 0) throw new InputError(`missing shard${missing.length > 1 ? "s" : ""}: ${missing.join(", ")}`);
}

/** Interleaves one file of every shard, and checks each fixture against its shard's index on the way. */
function mergeFile(path: string, sources: { shard: ShardFolder; entries: IndexEntry[] }[], output: StagedOutput): void {
  const readers = sources.map(({ shard, entries }) => {
    const name = join(shard.name, path);
    return { name, entries, fixtures: readFixtureFile(join(shard.folder, path), name) };
  });
  const all = readers
    .flatMap((reader) => reader.entries.map((entry) => ({ reader, entry })))
    .sort((a, b) => ascending(a.entry.id, b.entry.id));
  const merged: IndexEntry[] = [];
  const writer = new FixtureFileWriter(join(output.folder, path));
  for (const [position, { reader, entry }] of all.entries()) {
    if (entry.id === all[position + 1]?.entry.id) throw new InputError(`${entry.id} is in two shards`);
    const found: FixtureEntry | undefined = reader.fixtures.next().value;
    const fixture = found?.id === entry.id ? found.parse() : undefined;
    if (fixture === undefined) throw new InputError(`${reader.name}: ${entry.id} is in the index, but not in the file`);
    const statedHash = (fixture._info as { hash?: unknown } | undefined)?.hash;
    if (fixtureHash(fixture) !== entry.fixture_hash || statedHash !== entry.fixture_hash) {
      throw new InputError(`${reader.name}: ${entry.id} does not match its hash; it changed after it was filled`);
    }
    writer.add(entry.id, fixture);
    merged.push(indexEntry(entry.id, path, entry.fixture_hash, fixture as unknown as Fixture));
  }
  for (const { name, fixtures } of readers) {
    const extra: FixtureEntry | undefined = fixtures.next().value;
    if (extra) throw new InputError(`${name}: ${extra.id} is not in the shard's index`);
  }
  writer.close();
  output.index.add(merged);
}

/** Every shard holds every group. */
function copyGroups(shards: readonly ShardFolder[], output: StagedOutput): void {
  const folders = shards.map(({ folder }) => join(folder, GROUPS_PATH)).filter((folder) => existsSync(folder));
  for (const name of new Set(folders.flatMap(filesBelow))) {
    const path = `${GROUPS_PATH}/${name}`;
    let first: Buffer | undefined;
    for (const shard of shards) {
      const bytes = existsSync(join(shard.folder, path)) ? readFileSync(join(shard.folder, path)) : undefined;
      first ??= bytes;
      if (!bytes || !first?.equals(bytes)) throw new InputError(`mismatched shards: ${path} differs in ${shard.name}`);
    }
    const file = new BufferedFile(join(output.folder, path));
    file.write(first as Buffer);
    file.close();
  }
}

async function mergeFolders(shards: readonly ShardFolder[], destination: Destination): Promise<number> {
  checkShards(shards);
  const indexed = shards.map((shard) => ({ shard, files: readIndex(shard.folder) }));
  const output = new StagedOutput(destination);
  try {
    for (const path of new Set(indexed.flatMap(({ files }) => [...files.keys()]))) {
      const holders = indexed.filter(({ files }) => files.has(path));
      mergeFile(
        path,
        holders.map(({ shard, files }) => ({ shard, entries: files.get(path) ?? [] })),
        output,
      );
    }
    copyGroups(shards, output);
    if (output.index.count === 0) throw new InputError("the shards hold no fixtures");
    await output.publish();
    return output.index.count;
  } finally {
    output.dispose();
  }
}

/** Takes folders or archives, and gives the number of fixtures. */
export async function mergeShards(inputs: readonly string[], destination: Destination): Promise<number> {
  const { folder, archive } = destination;
  const replaced = inputs.find((input) => isWithin(folder, input) || (archive && isWithin(archive, input)));
  if (replaced !== undefined) throw new UsageError(`--output would change the input ${replaced}; name another place`);
  const openFrom = (opened: readonly ShardFolder[]): Promise<number> => {
    const name = inputs[opened.length];
    if (name === undefined) return mergeFolders(opened, destination);
    return withOutputFolder(name, (folder) =>
      openFrom([...opened, { name, folder, ...readShardRecord(folder, name) }]),
    );
  };
  return openFrom([]);
}
