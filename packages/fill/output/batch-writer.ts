/** Writes the fixtures of one batch, on a worker. */
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import type { WrittenFixtures } from "./assembly.js";
import { FixtureFileWriter } from "./fixture-file.js";
import type { IndexEntry } from "./index-writer.js";

let partCount = 0;

export class BatchWriter {
  readonly #open = new Map<string, { readonly writer: FixtureFileWriter; readonly entries: IndexEntry[] }>();

  constructor(private readonly output: { readonly folder: string; readonly scratch: string }) {}

  add(entry: IndexEntry, fixture: object): void {
    let file = this.#open.get(entry.json_path);
    if (file === undefined) {
      const part = join(this.output.scratch, `part-${threadId}-${partCount++}`);
      file = { writer: new FixtureFileWriter(part), entries: [] };
      this.#open.set(entry.json_path, file);
    }
    file.writer.add(entry.id, fixture);
    file.entries.push(entry);
  }

  /** Nothing reaches the output folder before this, so a worker that dies in a case leaves no torn file there. */
  finish(owner: string, isWhole: boolean): WrittenFixtures[] {
    const written = [...this.#open].map(([path, { writer, entries }]) => {
      const isInPlace = isWhole && writer.file.redirect(join(this.output.folder, path));
      writer.close();
      return { entries, owner, part: isInPlace ? undefined : writer.file.path };
    });
    this.#open.clear();
    return written;
  }
}
