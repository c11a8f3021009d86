/** `.meta/shard.json`: what `evmfill merge` must know to refuse a wrong set of shards. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { badValue, InputError, inContext, parseObject, readJsonFile } from "../../types/index.js";
import { writeJsonFile } from "./buffered-file.js";
import { META_FOLDER } from "./fixture-path.js";

export const SHARD_PATH = `${META_FOLDER}/shard.json`;

export interface ShardRecord {
  readonly index: number;
  readonly count: number;
  readonly failed: number;
  /** Everything that all shards of one fill have in common. */
  readonly fill: Record<string, unknown>;
}

export function writeShardRecord(folder: string, record: ShardRecord): void {
  writeJsonFile(join(folder, SHARD_PATH), record);
}

function parseCount(value: unknown, field: string, least: number): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  throw badValue(field, `a whole number from ${least}`, value);
}

/** `name` is what messages call the folder. */
export function readShardRecord(folder: string, name: string): ShardRecord {
  const path = join(folder, SHARD_PATH);
  if (!existsSync(path)) throw new InputError(`${name} is not the output of "fill --shard": it has no ${SHARD_PATH}`);
  const json = readJsonFile(path);
  return inContext(`${name}: ${SHARD_PATH}`, () => {
    const record = parseObject(json, "the file");
    const index = parseCount(record.index, "index", 1);
    const count = parseCount(record.count, "count", index);
    return { index, count, failed: parseCount(record.failed, "failed", 0), fill: parseObject(record.fill, "fill") };
  });
}
