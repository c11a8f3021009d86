/** What `--output` names, and whether it may be replaced. */
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, UsageError } from "../../types/index.js";
import { isOutputArchive } from "./archive.js";
import { INDEX_PATH } from "./fixture-path.js";

const DEFAULT_OUTPUT = "fixtures-out";

export interface Destination {
  readonly folder: string;
  /** An archive of the folder, written beside it. */
  readonly archive?: string;
  /** Whether the fixtures of an earlier fill may go. Nothing else ever does. */
  readonly replacesFixtures: boolean;
  /** The project's own output folder, which need not look like one yet. */
  readonly isDefault: boolean;
}

/** In the name of a folder that holds a run's unfinished output. */
export const STAGING_MARK = ".staging-";

const ARCHIVE_SUFFIX = /(?<=[^/\\])\.(tar\.gz|tgz)$/i;
const DISPOSABLE = /^\.DS_Store$|^Thumbs\.db$/;

/** `root` is the project, whose default folder needs no `--clean`. */
export function destinationOf(output: string | undefined, clean: boolean, root: string): Destination {
  if (output === "") throw new UsageError("--output: expected a folder or a .tar.gz file, got an empty path");
  const defaultFolder = resolve(root, DEFAULT_OUTPUT);
  const path = output === undefined ? defaultFolder : resolve(output);
  const folder = path.replace(ARCHIVE_SUFFIX, "");
  const target = existsSync(folder) ? realpathSync(folder) : folder;
  return {
    folder: target,
    archive: folder === path ? undefined : path,
    replacesFixtures: clean || folder === defaultFolder,
    // Through a link, even the default folder may be somebody's own.
    isDefault: target === join(realpathSync(root), DEFAULT_OUTPUT),
  };
}

/** The names in an output folder, without the unfinished output of running fills. */
export function contentsOf(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).filter((name) => !name.includes(STAGING_MARK)) : [];
}

/** Throws unless a fill may write to the destination. */
export function checkDestination({ folder, archive, replacesFixtures, isDefault }: Destination): void {
  if (existsSync(folder) && !statSync(folder).isDirectory()) throw new InputError(`${folder}: is a file, not a folder`);
  if (archive !== undefined && existsSync(archive)) {
    if (statSync(archive).isDirectory()) throw new InputError(`${archive}: is a folder, not an archive`);
    if (!replacesFixtures) throw new InputError(`${archive} exists. Add --clean to replace it.`);
    if (!isOutputArchive(archive)) throw new InputError(`${archive} was not written by a fill, so it is not replaced.`);
  }
  if (contentsOf(folder).every((name) => DISPOSABLE.test(name))) return;
  if (!replacesFixtures) throw new InputError(`${folder} is not empty. Add --clean to replace its fixtures.`);
  if (isDefault || existsSync(join(folder, INDEX_PATH))) return;
  throw new InputError(`${folder} is not fixture output (it has no ${INDEX_PATH}), so nothing is written there.`);
}
