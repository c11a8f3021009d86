/** What an output folder holds that no fill wrote. It moves on into each new output. */
import { cpSync, type Dirent, existsSync, linkSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileLines } from "../../consume/index.js";
import { InputError } from "../../types/index.js";
import { writing } from "./buffered-file.js";
import { STAGING_MARK } from "./destination.js";
import { INDEX_PATH } from "./fixture-path.js";
import { GROUPS_PATH } from "./pre-alloc-groups.js";
import { SHARD_PATH } from "./shard-record.js";

/** A group whose cases all failed, or fell to other shards, is not in the index. */
const GROUP_FILE = new RegExp(`^${GROUPS_PATH}/0x[\\da-f]{16}\\.json$`);

/** The index is read by lines, since a release's is hundreds of megabytes. */
function writtenByFill(folder: string): (path: string) => boolean {
  const index = join(folder, INDEX_PATH);
  if (!existsSync(index)) return () => false;
  const paths = new Set([INDEX_PATH, SHARD_PATH]);
  for (const line of fileLines(index)) {
    for (const [, path = ""] of line.matchAll(/"json_path":\s*"([^"\\]+)"/g)) paths.add(path);
  }
  return (path) => paths.has(path) || GROUP_FILE.test(path);
}

/** A link costs nothing, and a program that holds the file open goes on writing to it. */
function duplicate(entry: Dirent, from: string, to: string): void {
  try {
    if (entry.isFile()) linkSync(from, to);
  } catch {
    // Some file systems have no links.
  }
  if (!existsSync(to)) cpSync(from, to, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
}

/** Adds the foreign files of `previous` to `next`, and gives their paths. `previous` stays whole. */
export function keepForeignFiles(previous: string, next: string): string[] {
  const isOurs = writtenByFill(previous);
  const kept: string[] = [];
  const makeFolder = (path: string) => {
    if (existsSync(join(next, path)) && statSync(join(next, path)).isDirectory()) return;
    makeFolder(dirname(path));
    mkdirSync(join(next, path), { mode: statSync(join(previous, path)).mode });
  };
  const visit = (prefix: string) => {
    for (const entry of readdirSync(join(previous, prefix), { withFileTypes: true })) {
      const path = prefix + entry.name;
      const [from, to] = [join(previous, path), join(next, path)];
      if (prefix === "" && entry.name.includes(STAGING_MARK)) continue;
      if (entry.isDirectory()) {
        if (readdirSync(from).length > 0) visit(`${path}/`);
        else writing(from, () => makeFolder(path));
      } else if (!isOurs(path)) {
        if (existsSync(to))
          throw new InputError(`${from} is in the way, and no fill wrote it. Move it, and fill again.`);
        writing(from, () => {
          makeFolder(dirname(path));
          duplicate(entry, from, to);
        });
        kept.push(path);
      }
    }
  };
  if (existsSync(previous)) visit("");
  return kept.sort();
}

/** The line that tells the user, if there is anything to tell. */
export function keptFilesNote(kept: readonly string[]): string[] {
  const [first, ...others] = kept.filter((path) => !/(^|\/)(\.|Thumbs\.db$)/.test(path));
  if (first === undefined) return [];
  return [`Kept what no fill wrote: ${first}${others.length > 0 ? ` and ${others.length} more` : ""}`];
}
