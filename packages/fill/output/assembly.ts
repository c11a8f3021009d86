/** Puts what workers wrote into a staged output. */
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { ascending, InputError } from "../../types/index.js";
import { writing } from "./buffered-file.js";
import { joinFixtureFiles } from "./fixture-file.js";
import type { IndexEntry } from "./index-writer.js";
import type { StagedOutput } from "./staged-output.js";

/** Neighbouring fixtures of one file. */
export interface WrittenFixtures {
  /** Never empty. */
  readonly entries: readonly IndexEntry[];
  /** The test that they come from. */
  readonly owner: string;
  /** The temporary file that holds them. Without it, they are a whole file, and in place. */
  readonly part?: string;
}

interface Parts {
  readonly owner: string;
  readonly files: { readonly firstId: string; readonly part: string }[];
}

export class Assembly {
  readonly #parts = new Map<string, Parts>();

  constructor(private readonly output: StagedOutput) {}

  add({ entries, owner, part }: WrittenFixtures): void {
    this.output.index.add(entries);
    if (part === undefined) return;
    const { json_path: path, id } = entries[0] as IndexEntry;
    const parts = this.#parts.get(path) ?? { owner, files: [] };
    if (parts.owner !== owner) throw new InputError(`${parts.owner} and ${owner} both write ${path}; rename one`);
    parts.files.push({ firstId: id, part });
    this.#parts.set(path, parts);
  }

  finish(): void {
    for (const [relativePath, { owner, files }] of this.#parts) {
      const path = join(this.output.folder, relativePath);
      if (existsSync(path)) throw new InputError(`${owner} and another test both write ${relativePath}; rename one`);
      const parts = files.sort((a, b) => ascending(a.firstId, b.firstId)).map(({ part }) => part);
      if (parts.length > 1) {
        joinFixtureFiles(parts, path);
        continue;
      }
      writing(path, () => {
        mkdirSync(dirname(path), { recursive: true });
        renameSync(parts[0] as string, path);
      });
    }
  }
}
