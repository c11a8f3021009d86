/** No output may replace an input, or another output. Commands ask before any work starts. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { UsageError } from "../errors.js";

/** Paths by the flag that gave them. */
export type Outputs = Readonly<Record<string, string | undefined>>;

/** The path without links, whether or not it exists yet. */
function realPath(path: string): string {
  const absolute = resolve(path);
  if (existsSync(absolute) || dirname(absolute) === absolute) return realpathSync(absolute);
  return join(realPath(dirname(absolute)), basename(absolute));
}

/** The same for every name of one file. A device or a pipe, such as /dev/stdout, has none: writing loses nothing. */
function identityOf(path: string): string | undefined {
  if (!existsSync(path)) return realPath(path);
  const stats = statSync(path, { bigint: true });
  return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

export function isWithin(path: string, folder: string): boolean {
  return `${realPath(path)}${sep}`.startsWith(join(realPath(folder), sep));
}

/** `inputs` gives the files that the command reads. It is called only if an output exists already. */
export function refuseOverwriting(outputs: Outputs, inputs: () => Iterable<string | undefined>): void {
  const flags = new Map<string, string>();
  for (const [flag, path] of Object.entries(outputs)) {
    const identity = path === undefined ? undefined : identityOf(path);
    if (identity === undefined) continue;
    const earlier = flags.get(identity);
    if (earlier !== undefined) throw new UsageError(`${earlier} and ${flag} both write ${path}`);
    flags.set(identity, flag);
  }
  if (!Object.values(outputs).some((path) => path !== undefined && existsSync(path))) return;
  for (const input of inputs()) {
    const flag = input === undefined ? undefined : flags.get(identityOf(input) ?? "");
    if (flag !== undefined) throw new UsageError(`${flag} would replace the input ${input}; name another file`);
  }
}
