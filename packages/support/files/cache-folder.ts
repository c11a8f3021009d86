import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** A path in the user's cache. */
export function cacheFolder(...parts: string[]): string {
  const { XDG_CACHE_HOME: base } = process.env;
  return join(base && isAbsolute(base) ? base : join(homedir(), ".cache"), "evmfill", ...parts);
}
