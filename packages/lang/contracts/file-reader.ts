import { existsSync } from "node:fs";
import { readTextFile } from "../../support/index.js";

/** Gives a file's text, or nothing if there is no such file. */
export type FileReader = (path: string) => string | undefined;

export function readIfPresent(path: string): string | undefined {
  return existsSync(path) ? readTextFile(path) : undefined;
}
