/** Where a fixture goes in the output folder. Paths use `/` on every system, as the index does. */
import { bytesToHex, type FixtureFormat, FORMAT_FOLDERS, sha256 } from "../../types/index.js";

const MAX_NAME_LENGTH = 150;
const UNSAFE = /[^\w.+=,-]|^\.|\.$/g;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** One part of a path that every file system takes. A changed name gains a digest, so that names stay distinct. */
export function safeName(name: string): string {
  const safe = name.replace(UNSAFE, "_").replace(WINDOWS_DEVICE, "$1_$2").slice(0, MAX_NAME_LENGTH);
  return safe === name && safe !== "" ? safe : `${safe}_${bytesToHex(sha256(name)).slice(2, 10)}`;
}

function withoutTestPrefix(name: string): string {
  return name.replace(/^test_(?=.)/, "");
}

/** `istanbul/chainid` for the file `istanbul/chainid.test.ts` below the folder of tests. */
export function modulePath(file: string): string {
  const folders = file.split("/");
  const name = (folders.pop() ?? "").replace(/(?<=.)(\.test|Filler)?\.\w+$/, "");
  if (folders[0] === "benchmark") folders.shift();
  return [...folders, withoutTestPrefix(name)].map((part) => safeName(part)).join("/");
}

export interface FixturePlace {
  readonly forkFolder: string;
  /** From `modulePath`. */
  readonly module: string;
  readonly test: string;
  /** Given when each case has a file of its own. */
  readonly parameterId?: string;
}

export function fixturePath(format: FixtureFormat, { forkFolder, module, test, parameterId }: FixturePlace): string {
  const name = withoutTestPrefix(test);
  const file = safeName(parameterId ? `${name}__${parameterId.replaceAll("-", "_")}` : name);
  return `${FORMAT_FOLDERS[format]}/${safeName(forkFolder)}/${module}/${file}.json`;
}

export const META_FOLDER = ".meta";
export const INDEX_PATH = `${META_FOLDER}/index.json`;
