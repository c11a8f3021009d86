/** What `--output` names, and whether it may be replaced. */
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { FORMAT_FOLDERS, InputError, UsageError } from "../../types/index.js";
import { INDEX_PATH, META_FOLDER } from "./fixture-path.js";

const DEFAULT_OUTPUT = "fixtures-out";

/** What may be lost: nothing, earlier fixtures (`--clean`), or whatever the default folder holds. */
export type Replacing = "nothing" | "fixtures" | "anything";

export interface Destination {
  readonly folder: string;
  /** An archive of the folder, written beside it. */
  readonly archive?: string;
  readonly replacing: Replacing;
}

/** In the name of a folder that holds a run's unfinished output. */
export const STAGING_MARK = ".staging-";

const ARCHIVE_SUFFIX = /(?<=[^/\\])\.(tar\.gz|tgz)$/;
const OUTPUT_NAMES = [META_FOLDER, ...Object.values(FORMAT_FOLDERS), "blockchain_tests_sync"];
const DISPOSABLE = /^\.DS_Store$|^Thumbs\.db$/;

/** `root` is the project, whose default folder every run replaces. */
export function destinationOf(output: string | undefined, clean: boolean, root: string): Destination {
  if (output === "") throw new UsageError("--output: expected a folder or a .tar.gz file, got an empty path");
  const defaultFolder = resolve(root, DEFAULT_OUTPUT);
  const path = output === undefined ? defaultFolder : resolve(output);
  const folder = path.replace(ARCHIVE_SUFFIX, "");
  const target = existsSync(folder) ? realpathSync(folder) : folder;
  // Through a link, even the default folder may be somebody's own.
  const defaultReplacing = target === join(realpathSync(root), DEFAULT_OUTPUT) ? "anything" : "fixtures";
  return {
    folder: target,
    archive: folder === path ? undefined : path,
    replacing: folder === defaultFolder ? defaultReplacing : clean ? "fixtures" : "nothing",
  };
}

/** The names in an output folder, without the unfinished output of running fills. */
export function contentsOf(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).filter((name) => !name.includes(STAGING_MARK)) : [];
}

/** Throws unless everything at the destination may be replaced. */
export function checkDestination({ folder, archive, replacing }: Destination): void {
  if (existsSync(folder) && !statSync(folder).isDirectory()) throw new InputError(`${folder}: is a file, not a folder`);
  if (archive !== undefined && existsSync(archive)) {
    if (statSync(archive).isDirectory()) throw new InputError(`${archive}: is a folder, not an archive`);
    if (replacing === "nothing") throw new InputError(`${archive} exists. Add --clean to replace it.`);
  }
  const names = contentsOf(folder).filter((name) => !DISPOSABLE.test(name));
  if (names.length === 0 || replacing === "anything") return;
  if (replacing === "nothing") throw new InputError(`${folder} is not empty. Add --clean to replace its fixtures.`);
  const foreign = names.find((name) => !OUTPUT_NAMES.includes(name));
  if (foreign === undefined && existsSync(join(folder, INDEX_PATH))) return;
  const reason = foreign === undefined ? `it has no ${INDEX_PATH}` : `it holds "${foreign}"`;
  throw new InputError(`${folder} is not fixture output (${reason}), so --clean will not remove it.`);
}
