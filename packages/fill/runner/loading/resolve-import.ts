/** Finds what an import names, in the cases where Node and vitest agree on it. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { packagePath, readJsonFile } from "../../../support/index.js";

/** A module of the user's, which runs again for each test file, or a library, which Node loads once. */
export type Imported = { readonly path: string } | { readonly library: string };

/** In the order in which vitest tries them. */
const EXTENSIONS = [".mjs", ".js", ".mts", ".ts"];
const DIST = packagePath("dist") + sep;
const EVMFILL = pathToFileURL(`${DIST}index.js`).href;

const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() === true;
const isInstalled = (path: string) => path.split(sep).includes("node_modules");

function ownFile(target: string): Imported | undefined {
  const found = [target, target.replace(/js$/, "ts"), ...EXTENSIONS.map((extension) => target + extension)].find(
    isFile,
  );
  const path = found && realpathSync.native(found);
  if (!path || !/\.m?[jt]s$/.test(path) || isInstalled(path) || path.startsWith(DIST)) return undefined;
  return { path: path.replaceAll(sep, "/") };
}

/** vitest gives a CommonJS package more exports than Node does, and a package that uses vitest needs it running. */
function isPlainPackage(entry: string): boolean {
  let isModule: boolean | undefined = entry.endsWith(".mjs") || undefined;
  for (let folder = dirname(entry); isInstalled(folder); folder = dirname(folder)) {
    const path = join(folder, "package.json");
    if (!existsSync(path)) continue;
    const { name, type, dependencies, peerDependencies } = readJsonFile(path) as Record<string, unknown>;
    isModule ??= type === "module" && entry.endsWith(".js");
    const related = [name, ...Object.keys(Object.assign({}, dependencies, peerDependencies))];
    if (name !== undefined) return isModule && !related.some((other) => String(other).includes("vitest"));
  }
  return false;
}

/** Undefined for an import that is left to vitest. It throws where Node finds no such package. */
export function resolveImport(specifier: string, importer: string): Imported | undefined {
  if (specifier === "evmfill") return { library: EVMFILL };
  if (isBuiltin(specifier)) return { library: specifier };
  if (/^\.\.?\//.test(specifier)) return ownFile(resolve(dirname(importer), specifier));
  const library = import.meta.resolve(specifier, pathToFileURL(importer));
  return /^[\w@][^?#]*$/.test(specifier) && isPlainPackage(fileURLToPath(library)) ? { library } : undefined;
}
