import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);

/** Computes a value on first use. */
export function lazy<T>(compute: () => T): () => T {
  let cell: { value: T } | undefined;
  return () => {
    cell ??= { value: compute() };
    return cell.value;
  };
}

/** Loads a library on first use, synchronously, to keep it out of every command's start-up time. */
export function lazyModule<T>(name: string): () => T {
  return lazy(() => require(name) as T);
}

/** A file shipped with the package, by its path from the package's root. Works from source and from the bundle. */
export function packagePath(...parts: string[]): string {
  return join(dirname(require.resolve("evmfill/package.json")), ...parts);
}

export const packageVersion = lazy(() => (require("evmfill/package.json") as { version: string }).version);
