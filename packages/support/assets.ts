/** The files that ship beside the code. A lost one is an error, never a feature that quietly does less. */
import { existsSync, readFileSync } from "node:fs";
import { InputError } from "./errors.js";
import { lazy, packagePath } from "./loading.js";

function lost(path: string): InputError {
  return new InputError(`this installation of evmfill is damaged: ${path} is missing. Install the package again.`);
}

/** The path of a file that must be there, from the package's root. */
export function assetPath(...parts: string[]): string {
  const path = packagePath(...parts);
  if (!existsSync(path)) throw lost(path);
  return path;
}

const shipped = lazy(() => {
  const names = JSON.parse(readFileSync(assetPath("dist/assets.json"), "utf8")) as string[];
  return new Set(names.map((name) => packagePath(name)));
});

/** Whether the package ships a file at this absolute path. Throws if it should, and the file is gone. */
export function isShipped(path: string): boolean {
  if (existsSync(path)) return true;
  if (shipped().has(path)) throw lost(path);
  return false;
}
