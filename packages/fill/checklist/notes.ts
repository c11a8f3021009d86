/** The files that say why an item needs no test here. Their names and lines are EEST's. */
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { InputError, readTextFile } from "../../support/index.js";
import type { TestFile } from "../runner/test-files.js";
import { parseChecklistItem } from "./items.js";

const NOTE_FILES = {
  "not applicable": "eip_checklist_not_applicable.txt",
  "covered elsewhere": "eip_checklist_external_coverage.txt",
} as const;

export interface Note {
  readonly status: keyof typeof NOTE_FILES;
  readonly prefix: string;
  readonly reason: string;
}

/** The EIP whose folder, such as `eip7702_set_code`, a test file is in. */
export function eipOfPath(id: string): number | undefined {
  const number = /^(?:.*\/)?eip(\d+)[^/]*\//i.exec(id)?.[1];
  return number === undefined ? undefined : Number(number);
}

function readNotes(path: string, status: Note["status"]): Note[] {
  return readTextFile(path)
    .split("\n")
    .flatMap((text, index) => {
      if (/^\s*(#|$)/.test(text)) return [];
      const place = `${relative(".", path)}:${index + 1}`;
      const [, prefix, reason] = /^\s*([^\s=]+?)\/?\s*=\s*(\S.*?)\s*$/.exec(text) ?? [];
      if (reason === undefined) throw new InputError(`${place}: expected an item's id, "=" and a reason`);
      return [{ status, prefix: parseChecklistItem(prefix, place), reason }];
    });
}

/** The notes in the folders of the EIP's tests and in those above them, the nearest first. */
export function notesOf(eip: number, files: readonly TestFile[], root: string): Note[] {
  const folders = new Set<string>();
  for (const { path } of files.filter(({ id }) => eipOfPath(id) === eip)) {
    let folder = dirname(path);
    for (; !folders.has(folder) && !relative(root, folder).startsWith(".."); folder = dirname(folder))
      folders.add(folder);
  }
  return [...folders]
    .sort((a, b) => b.length - a.length)
    .flatMap((folder) =>
      Object.entries(NOTE_FILES).flatMap(([status, name]) =>
        existsSync(join(folder, name)) ? readNotes(join(folder, name), status as Note["status"]) : [],
      ),
    );
}
