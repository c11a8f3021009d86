import { extname, relative } from "node:path";
import { isShipped, lazy, packagePath, readTextFile } from "../../support/index.js";
import { FeParser } from "./fe/parser.js";
import { SwayParser } from "./sway/parser.js";
import type { Item } from "./syntax/ast.js";
import { fail, type Source } from "./syntax/source.js";

export interface ParsedFile {
  readonly language: "fe" | "sw";
  readonly source: Source;
  readonly items: readonly Item[];
}

const MAX_SOURCE_LENGTH = 1 << 20;

export function parseFile(file: string, text: string, isLibrary: boolean): ParsedFile {
  const source = { file, isLibrary, text: text.replace(/\r\n?/g, "\n") };
  if (text.length > MAX_SOURCE_LENGTH) fail({ source, start: 0, end: 0 }, "a source file may hold at most 1 MiB");
  const language = extname(file).toLowerCase() === ".sw" ? "sw" : "fe";
  return { language, source, items: (language === "sw" ? new SwayParser(source) : new FeParser(source)).file() };
}

export const libraryFolder = lazy(() => packagePath("packages/lang/assets"));

/** A syntax tree never changes, so all compilations share those of the library. */
const library = new Map<string, ParsedFile>();

export function libraryFile(path: string): ParsedFile | undefined {
  if (!library.has(path) && isShipped(path)) {
    library.set(path, parseFile(relative(libraryFolder(), path).replaceAll("\\", "/"), readTextFile(path), true));
  }
  return library.get(path);
}
