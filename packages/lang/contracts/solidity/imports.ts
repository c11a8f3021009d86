/** Finds the files that Solidity imports, where Foundry and Hardhat would. */
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import type { FileReader } from "../file-reader.js";

/** Nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(resolve(path));
  return folder === resolve(path) ? [] : [folder, ...foldersAbove(folder)];
}

/** solc's name for a file. It is absolute, since solc resolves relative imports by the name alone. */
export function unitName(path: string): string {
  return resolve(path).replaceAll(sep, "/");
}

/** The lines of the nearest `remappings.txt`, with absolute targets. */
export function remappingsFor(path: string, read: FileReader): string[] {
  for (const folder of foldersAbove(path)) {
    const text = read(join(folder, "remappings.txt"));
    if (text === undefined) continue;
    return [...text.matchAll(/^\s*(?:([^\s:=#]*):)?([^\s=#]+)=(.*\S)/gm)].map(([, context, prefix, target = ""]) => {
      const absolute = (part: string) => unitName(resolve(folder, part)) + (part.endsWith("/") ? "/" : "");
      return `${context ? absolute(context) : ""}:${prefix}=${absolute(target)}`;
    });
  }
  return [];
}

/** An import that is not relative starts at a folder above the root file, or at that folder's `node_modules`. */
export function readImport(name: string, root: string, read: FileReader): string | undefined {
  if (isAbsolute(name)) return read(name);
  for (const folder of foldersAbove(root)) {
    const text = read(join(folder, name)) ?? read(join(folder, "node_modules", name));
    if (text !== undefined) return text;
  }
  return undefined;
}
