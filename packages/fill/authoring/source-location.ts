import { fileURLToPath } from "node:url";
import type { SourceLocation } from "../test-case.js";

/** Where the running call of `callee` was made, as the stack reports it. */
export function callerOf(callee: (...args: never[]) => unknown): SourceLocation {
  const limit = Error.stackTraceLimit;
  const holder: { stack?: string } = {};
  Error.stackTraceLimit = 1;
  Error.captureStackTrace(holder, callee);
  Error.stackTraceLimit = limit;
  const frame = holder.stack?.split("\n")[1] ?? "";
  const [, file = "<unknown>", line = 0, column = 0] =
    /^\s*at (?:.*? \()?((?:file:|\/|[A-Za-z]:[\\/]).*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
  return { file: file.startsWith("file:") ? fileURLToPath(file) : file, line: Number(line), column: Number(column) };
}
