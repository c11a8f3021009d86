import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError, messageOf } from "../errors.js";

/** The output cannot be written. It ends the whole run, where other errors fail one case. */
export class OutputError extends InputError {
  override name = "OutputError";
}

const WRITE_FAULTS: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  EEXIST: "two tests have this file name; rename one of them",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function writeFault(path: string, error: unknown): OutputError {
  return new OutputError(`cannot write ${path}: ${WRITE_FAULTS[errorCode(error) ?? ""] ?? messageOf(error)}`);
}

/** Runs an action that writes to `path`, and explains its failure. */
export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw writeFault(path, error);
  }
}

/** Creates a file that must not exist yet, and its folder. */
function create(path: string): number {
  mkdirSync(dirname(path), { recursive: true });
  return openSync(path, "wx");
}

const BUFFER_SIZE = 1 << 19;
const MAX_SPARE_BUFFERS = 8;
/** Text is encoded at once, into buffers that are used again: kept as strings, it would burden the collector. */
const spareBuffers: Buffer[] = [];

/** A new file, written in large pieces. Nothing is created before the first piece is full. */
export class BufferedFile {
  readonly #buffer = spareBuffers.pop() ?? Buffer.allocUnsafe(BUFFER_SIZE);
  #size = 0;
  #descriptor: number | undefined;

  constructor(public path: string) {}

  /** Takes another path, unless the file has been created already. */
  redirect(path: string): boolean {
    if (this.#descriptor === undefined) this.path = path;
    return this.#descriptor === undefined;
  }

  write(data: string | Uint8Array): void {
    // A UTF-16 unit takes up to three bytes.
    const room = typeof data === "string" ? 3 * data.length : data.length;
    if (this.#size + room > BUFFER_SIZE) this.#flush();
    if (room > BUFFER_SIZE) writing(this.path, () => writeFileSync(this.#descriptor as number, data));
    else if (typeof data === "string") this.#size += this.#buffer.write(data, this.#size);
    else {
      this.#buffer.set(data, this.#size);
      this.#size += room;
    }
  }

  close(): void {
    this.#flush();
    writing(this.path, () => closeSync(this.#descriptor as number));
    if (spareBuffers.length < MAX_SPARE_BUFFERS) spareBuffers.push(this.#buffer);
  }

  #flush(): void {
    writing(this.path, () => {
      this.#descriptor ??= create(this.path);
      writeFileSync(this.#descriptor, this.#buffer.subarray(0, this.#size));
    });
    this.#size = 0;
  }
}

export function writeJsonFile(path: string, value: unknown): void {
  const file = new BufferedFile(path);
  file.write(`${JSON.stringify(value, undefined, 4)}\n`);
  file.close();
}
