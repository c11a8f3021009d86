/** Takes the types out of the user's modules, as vitest would, and has stack traces name the lines of their source. */
import { SourceMap, type SourceMapPayload } from "node:module";
import { lazy, lazyModule, readTextFile } from "../support/index.js";

const rolldown = lazyModule<typeof import("rolldown/utils")>("rolldown/utils");
const tsconfigs = lazy(() => new (rolldown().TsconfigCache)());

/** What only vitest's runtime provides. A match in a string or a comment costs time, and changes no result. */
const BEYOND_NODE =
  /\bimport\s*\(|\bimport\.meta\b(?!\.(url|dirname|filename)\b)|\brequire(\s*\(|\.\w)|\bmodule\.exports\b|\bexports(\.\w|\[)|\b__(dir|file)name\b/;

export interface PlainScript {
  readonly code: string;
  readonly map?: () => SourceMap;
}

/** The JavaScript of a module. Undefined if it needs vitest, or has a fault, which vitest then reports. */
export function plainScript(path: string): PlainScript | undefined {
  const text = readTextFile(path);
  if (!/ts$/.test(path)) return BEYOND_NODE.test(text) ? undefined : { code: text };
  const { code, map, errors } = rolldown().transformSync(
    path,
    text,
    { sourcemap: true, target: "node18" },
    tsconfigs(),
  );
  if (errors.length > 0 || BEYOND_NODE.test(code)) return undefined;
  return { code, map: lazy(() => new SourceMap(map as SourceMapPayload)) };
}

function sourceFrame(frame: NodeJS.CallSite, scripts: ReadonlyMap<string, PlainScript>): string {
  const path = frame.getScriptNameOrSourceURL();
  const [line, column] = [frame.getLineNumber() ?? 1, frame.getColumnNumber() ?? 1];
  const entry = scripts
    .get(path ?? "")
    ?.map?.()
    .findEntry(line - 1, column - 1);
  const text = String(frame);
  if (entry === undefined || !("originalLine" in entry)) return text;
  return text.replace(/:\d+:\d+(\)?)$/, `:${entry.originalLine + 1}:${entry.originalColumn + 1}$1`);
}

/**
 * Maps the stack traces of this thread, until the result is called.
 * @param scripts By path, as they are when a stack is read.
 */
export function mapStackTraces(scripts: ReadonlyMap<string, PlainScript>): () => void {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (error, frames) =>
    [Error.prototype.toString.call(error), ...frames.map((frame) => sourceFrame(frame, scripts))].join("\n    at ");
  return () => {
    Error.prepareStackTrace = prepareStackTrace;
  };
}
