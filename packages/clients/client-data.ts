/** The YAML files that describe a client: the shipped ones, and those that users put in their place. */
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import {
  decodeText,
  InputError,
  isShipped,
  lazyModule,
  lineInCodePage,
  messageOf,
  packagePath,
  parseString,
  readFileBytes,
  warnOfSetup,
} from "../support/index.js";

const yaml = lazyModule<typeof import("yaml")>("yaml");

function fileOfClient(folder: string, client: string): string | undefined {
  return [`${client}.yaml`, `${client}.yml`].map((name) => join(folder, name)).find(existsSync);
}

/** Other names under which a client's tools and nodes introduce themselves. */
const SHIPPED_AS = new Map([
  ["nethtest", "nethermind"],
  ["nimbus-eth1", "nimbus"],
]);

export function shippedFile(kind: "reasons" | "expected-failures", client: string): string | undefined {
  const path = packagePath("packages/clients/assets", kind, `${SHIPPED_AS.get(client) ?? client}.yaml`);
  return isShipped(path) ? path : undefined;
}

/** `path` is one file for every client, or a folder of `<client>.yaml` files. */
export function userFile(path: string | undefined, client: string): string | undefined {
  if (path === undefined) return undefined;
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? fileOfClient(path, client) : path;
}

const LOST_LETTER = "\ufffd";

/** The first line on which a letter was lost from anything but a comment or a `reason`, which only people read. */
function lineOfGarbledPattern(text: string): number | undefined {
  const { visit, parseDocument, isScalar } = yaml();
  let line: number | undefined;
  visit(parseDocument(text, { schema: "failsafe" }), {
    Pair: (_, { key }) => (isScalar(key) && key.value === "reason" ? visit.SKIP : undefined),
    Scalar(_, { value, range }) {
      if (!String(value).includes(LOST_LETTER)) return;
      line ??= text.slice(0, text.indexOf(LOST_LETTER, range?.[0])).split("\n").length;
    },
  });
  return line;
}

function checkEncoding(path: string, bytes: Uint8Array, text: string): void {
  const line = lineInCodePage(bytes);
  if (!line) return;
  const garbled = lineOfGarbledPattern(text);
  if (garbled)
    throw new InputError(`${path}: line ${garbled} is not UTF-8, so it could never match; save the file as UTF-8`);
  warnOfSetup(`${path}:${line}: not UTF-8, so letters outside ASCII are lost; save the file as UTF-8`);
}

/** Every scalar is read as text, so that an id or a message is never taken for a number. */
export function readYamlFile(path: string): unknown {
  const bytes = readFileBytes(path);
  const text = decodeText(bytes);
  checkEncoding(path, bytes, text);
  try {
    return yaml().parse(text, { schema: "failsafe", logLevel: "error" });
  } catch (error) {
    throw new InputError(`${path}: not valid YAML: ${messageOf(error).split(":\n")[0]}`);
  }
}

/** Text to be found anywhere in a string, or a regular expression between slashes. */
export type Pattern = (text: string) => boolean;

function parsePattern(value: unknown, field: string): Pattern {
  const source = parseString(value, field);
  if (source === "") throw new InputError(`${field}: an empty pattern would match everything`);
  if (!/^\/.+\/$/s.test(source)) return (text) => text.includes(source);
  try {
    const expression = new RegExp(source.slice(1, -1));
    return (text) => expression.test(text);
  } catch (error) {
    throw new InputError(`${field}: ${messageOf(error)}`);
  }
}

/** One pattern, or a list of which any may match. */
export function parsePatterns(value: unknown, field: string): Pattern {
  if (!Array.isArray(value)) return parsePattern(value, field);
  const patterns = value.map((item, index) => parsePattern(item, `${field}[${index}]`));
  return (text) => patterns.some((matches) => matches(text));
}
