import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** For a client with a program for each format: the one called `name` beside the given binary, if it is there. */
export function binaryBeside(given: string, name: string): string | undefined {
  const path = join(dirname(given), given.endsWith(".exe") ? `${name}.exe` : name);
  return existsSync(path) ? path : undefined;
}
