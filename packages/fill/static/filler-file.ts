import { statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { decodeText, InputError, lineInCodePage, readFileBytes, warn } from "../../support/index.js";
import { MAX_FILE_BYTES, parseDocument } from "./document.js";
import type { Field } from "./field.js";
import { checkFillerShape } from "./schema.js";

/** The path as the user would type it. */
function shownPath(path: string): string {
  const fromHere = relative(process.cwd(), path);
  return fromHere.startsWith(`..${sep}`) || isAbsolute(fromHere) ? path : fromHere;
}

export function readFillerBytes(path: string): Uint8Array {
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MAX_FILE_BYTES) {
    throw new InputError(`${shownPath(path)}: a filler may hold at most ${MAX_FILE_BYTES / 2 ** 20} MiB`);
  }
  return readFileBytes(path);
}

/** The tests in a filler's text, each with its shape checked. A test's name is its `key`. */
export function parseFillerTests(text: string, name: string): Field[] {
  const root = parseDocument(text, name);
  const tests = root.values().map((test) => test.asRoot());
  if (tests.length === 0) throw root.error("no test here; a filler is a map from a name to a test");
  tests.forEach(checkFillerShape);
  return tests;
}

export function readFillerTests(path: string): Field[] {
  const [bytes, name] = [readFillerBytes(path), shownPath(path)];
  const line = lineInCodePage(bytes);
  if (line) warn(`${name}:${line}: not UTF-8, so letters outside ASCII are lost; save the file as UTF-8`);
  return parseFillerTests(decodeText(bytes), name);
}
