import { closeSync, createWriteStream, existsSync, openSync, readdirSync, readSync } from "node:fs";
import { join, relative } from "node:path";
import { pipeline } from "node:stream/promises";
import { constants, gunzipSync } from "node:zlib";
import { withFixtureFiles } from "../../consume/index.js";
import { writeFault } from "./buffered-file.js";
import { INDEX_PATH } from "./fixture-path.js";

const ARCHIVE_ROOT = "fixtures";

/** The files below a folder, as sorted relative paths. */
export function filesBelow(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll("\\", "/"))
    .sort();
}

/** Packs a folder under `fixtures/`, as EEST's releases are, with no owners or times. */
export async function writeArchive(folder: string, archive: string): Promise<void> {
  const { Pack } = await import("tar");
  const pack = new Pack({ cwd: folder, prefix: ARCHIVE_ROOT, gzip: true, portable: true, mtime: new Date(0) });
  for (const file of filesBelow(folder)) pack.add(file);
  await pipeline(pack.end(), createWriteStream(archive)).catch((error: unknown) => {
    throw writeFault(archive, error);
  });
}

/** Whether `writeArchive` wrote this file: it packs the index first, and a tar file starts with a name. */
export function isOutputArchive(archive: string): boolean {
  const head = Buffer.alloc(4096);
  const descriptor = openSync(archive, "r");
  try {
    const packed = head.subarray(0, readSync(descriptor, head));
    const start = gunzipSync(packed, { finishFlush: constants.Z_SYNC_FLUSH });
    return start.toString("latin1", 0, 100).startsWith(`${ARCHIVE_ROOT}/${INDEX_PATH}\0`);
  } catch {
    return false;
  } finally {
    closeSync(descriptor);
  }
}

/** Runs an action on a folder of fixtures, or on the one in an archive. */
export function withOutputFolder<T>(input: string, action: (folder: string) => Promise<T>): Promise<T> {
  return withFixtureFiles(input, (_files, root) => {
    const inner = join(root, ARCHIVE_ROOT);
    return action(existsSync(inner) ? inner : root);
  });
}
