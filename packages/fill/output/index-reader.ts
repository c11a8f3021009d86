import { join } from "node:path";
import {
  badValue,
  inContext,
  parseHash,
  parseList,
  parseObject,
  parseString,
  readJsonFile,
} from "../../types/index.js";
import { INDEX_PATH } from "./fixture-path.js";
import type { IndexEntry } from "./index-writer.js";

function parseEntry(value: unknown, field: string): IndexEntry {
  const entry = parseObject(value, field);
  for (const key of ["id", "fork", "format"]) parseString(entry[key], `${field}.${key}`);
  parseHash(entry.fixture_hash, `${field}.fixture_hash`);
  const path = parseString(entry.json_path, `${field}.json_path`);
  if (!/^\w+(\/[\w+=,-][\w.+=,-]*)+$/.test(path)) throw badValue(`${field}.json_path`, "a path in the folder", path);
  return entry as unknown as IndexEntry;
}

/** The entries of an index that we wrote, by fixture file. */
export function readIndex(folder: string): Map<string, IndexEntry[]> {
  const path = join(folder, INDEX_PATH);
  const json = readJsonFile(path);
  const files = new Map<string, IndexEntry[]>();
  for (const entry of inContext(path, () =>
    parseList(parseObject(json, "the file").test_cases, "test_cases", parseEntry),
  )) {
    const entries = files.get(entry.json_path) ?? [];
    entries.push(entry);
    files.set(entry.json_path, entries);
  }
  return files;
}
