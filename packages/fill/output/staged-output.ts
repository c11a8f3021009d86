/** Output is built out of sight and swapped in by renaming, so that a run that dies leaves the last output whole. */
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { beforeExit } from "../../consume/index.js";
import { writeArchive } from "./archive.js";
import { errorCode, writing } from "./buffered-file.js";
import { checkDestination, contentsOf, type Destination, STAGING_MARK } from "./destination.js";
import { META_FOLDER, safeName } from "./fixture-path.js";
import { keepForeignFiles } from "./foreign-files.js";
import { IndexWriter } from "./index-writer.js";

const PREVIOUS = "previous";

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

/** False for a mount point, such as a container's volume, and for a folder whose parent is read-only. */
function canBeRenamed(folder: string): boolean {
  if (!existsSync(folder)) return true;
  try {
    accessSync(dirname(folder), constants.W_OK);
    // No such file exists, but the system first checks that both ends are on one mount.
    renameSync(join(dirname(folder), STAGING_MARK), join(folder, STAGING_MARK));
    return true;
  } catch (error) {
    return errorCode(error) === "ENOENT";
  }
}

function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Removes what killed runs left, and puts back an output that one of them had just moved aside. */
function sweep(home: string, prefix: string, folder: string): void {
  for (const name of readdirSync(home)) {
    if (!name.startsWith(prefix) || isRunning(Number.parseInt(name.slice(prefix.length), 10))) continue;
    const previous = join(home, name, PREVIOUS);
    if (!existsSync(folder) && existsSync(previous)) renameSync(previous, folder);
    remove(join(home, name));
  }
}

export class StagedOutput {
  /** The output to be. */
  readonly folder: string;
  /** For temporary files, on the same file system. */
  readonly scratch: string;
  readonly index: IndexWriter;
  readonly #swapsWhole: boolean;
  readonly #removeScratch: () => void;

  constructor(private readonly destination: Destination) {
    const { folder } = destination;
    this.#swapsWhole = canBeRenamed(folder);
    const home = this.#swapsWhole ? dirname(folder) : folder;
    const prefix = `.${basename(folder)}${STAGING_MARK}${safeName(hostname())}-`;
    writing(folder, () => {
      if (statSync(home, { throwIfNoEntry: false })?.isDirectory()) sweep(home, prefix, folder);
    });
    checkDestination(destination);
    this.scratch = writing(folder, () => {
      mkdirSync(home, { recursive: true });
      return mkdtempSync(join(home, `${prefix}${process.pid}-`));
    });
    this.folder = join(this.scratch, "fixtures");
    this.#removeScratch = beforeExit(() => remove(this.scratch));
    this.index = new IndexWriter(join(this.scratch, "index-entries"));
  }

  /** Writes the index and swaps the output in. Gives the files there that no fill wrote, which stay. */
  async publish(): Promise<string[]> {
    const { folder, archive } = this.destination;
    this.index.write(this.folder);
    const stagedArchive = join(this.scratch, "archive");
    if (archive !== undefined) await writeArchive(this.folder, stagedArchive);
    // A long fill gives others time to put files there.
    checkDestination(this.destination);
    const kept = keepForeignFiles(folder, this.folder);
    writing(folder, () => {
      if (this.#swapsWhole) this.#swapFolder();
      else this.#swapContents();
      if (archive !== undefined) renameSync(stagedArchive, archive);
    });
    return kept;
  }

  /** Call this whether or not the output was published. */
  dispose(): void {
    this.index.close();
    this.#removeScratch();
  }

  #swapFolder(): void {
    const { folder } = this.destination;
    const previous = join(this.scratch, PREVIOUS);
    // Another fill may swap between our two renames; then we move its output aside in turn.
    for (let attempt = 1; ; attempt++) {
      try {
        if (existsSync(folder)) {
          remove(previous);
          renameSync(folder, previous);
        }
        renameSync(this.folder, folder);
        return;
      } catch (error) {
        if (attempt < 5) continue;
        if (!existsSync(folder) && existsSync(previous)) renameSync(previous, folder);
        throw error;
      }
    }
  }

  /** The index leaves first and arrives last, so a folder that has one is whole. */
  #swapContents(): void {
    const { folder } = this.destination;
    const previous = join(this.scratch, PREVIOUS);
    const indexFirst = (names: string[]) => names.sort((a, b) => Number(b === META_FOLDER) - Number(a === META_FOLDER));
    mkdirSync(previous);
    for (const name of indexFirst(contentsOf(folder))) renameSync(join(folder, name), join(previous, name));
    for (const name of indexFirst(contentsOf(this.folder)).reverse()) {
      renameSync(join(this.folder, name), join(folder, name));
    }
  }
}
