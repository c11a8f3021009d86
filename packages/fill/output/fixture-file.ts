/** A fixture file: one object from id to fixture, ids ascending, indented by four. */
import { closeSync, fstatSync, openSync, readSync, rmSync } from "node:fs";
import { type AccountTexts, indentedMember } from "../../types/index.js";
import { BufferedFile } from "./buffered-file.js";

const OPENING = "{\n";
const SEPARATOR = ",\n";
const CLOSING = "\n}\n";

const accountTexts: AccountTexts = new WeakMap();

export class FixtureFileWriter {
  readonly file: BufferedFile;
  #lastId: string | undefined;

  constructor(path: string) {
    this.file = new BufferedFile(path);
  }

  /** No part of the fixture may change afterwards. */
  add(id: string, fixture: unknown): void {
    if (this.#lastId !== undefined && id <= this.#lastId) throw new Error(`${id} is out of order in ${this.file.path}`);
    this.file.write(this.#lastId === undefined ? OPENING : SEPARATOR);
    this.file.write(indentedMember(id, fixture, accountTexts));
    this.#lastId = id;
  }

  close(): void {
    this.file.write(CLOSING);
    this.file.close();
  }
}

/** Joins fixture files whose ids follow one another into one, and removes them. */
export function joinFixtureFiles(parts: readonly string[], path: string): void {
  const joined = new BufferedFile(path);
  const buffer = Buffer.allocUnsafe(1 << 20);
  for (const [index, part] of parts.entries()) {
    joined.write(index === 0 ? OPENING : SEPARATOR);
    const descriptor = openSync(part, "r");
    const end = fstatSync(descriptor).size - CLOSING.length;
    for (let position = OPENING.length; position < end; ) {
      const size = readSync(descriptor, buffer, 0, Math.min(buffer.length, end - position), position);
      joined.write(buffer.subarray(0, size));
      position += size;
    }
    closeSync(descriptor);
    rmSync(part);
  }
  joined.write(CLOSING);
  joined.close();
}
