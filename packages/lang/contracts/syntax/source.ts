import { InputError } from "../../../support/index.js";

export interface Source {
  /** The name that messages show. */
  readonly file: string;
  readonly text: string;
  /** Shipped with the compiler, and so allowed to use intrinsics. */
  readonly isLibrary: boolean;
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const SHOWN_COLUMNS = 160;

export function positionOf({ source, start }: Span): Position {
  const lines = source.text.slice(0, start).split("\n");
  return { file: source.file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** `file:line:column: message`, then the source line with the span marked. */
export function diagnostic(span: Span, message: string): string {
  const { file, line, column } = positionOf(span);
  const skipped = column > SHOWN_COLUMNS ? column - SHOWN_COLUMNS / 2 : 0;
  const from = span.start - column + 1 + skipped;
  const shown =
    span.source.text
      .slice(from, from + SHOWN_COLUMNS)
      .split("\n")[0]
      ?.replace(/[^\P{Cc}\t]/gu, "?") ?? "";
  const indent = shown.slice(0, span.start - from).replace(/[^\t]/g, " ");
  const marks = "^".repeat(Math.max(1, Math.min(span.end - span.start, shown.length - indent.length)));
  const gutter = " ".repeat(String(line).length);
  return `${file}:${line}:${column}: ${message}\n ${line} | ${shown}\n ${gutter} | ${indent}${marks}`;
}

export class CompileError extends InputError {
  override name = "CompileError";

  constructor(
    readonly span: Span,
    readonly reason: string,
  ) {
    super(diagnostic(span, reason));
  }
}

export function fail(span: Span, message: string): never {
  throw new CompileError(span, message);
}

/** Refuses a construct that the language has and this compiler lacks. */
export function unsupported(span: Span, construct: string, advice?: string): never {
  fail(span, `outside the supported subset: ${construct}${advice ? `; ${advice}` : ""}`);
}

/** An element that an earlier stage has shown to exist. */
export function nth<T>(list: readonly T[], index: number): T {
  const item = list.at(index);
  if (item === undefined) throw new Error(`Compiler fault: no element ${index} in a list of ${list.length}`);
  return item;
}

export function requireDistinct(named: readonly { name: string; span: Span }[], what: string): void {
  const seen = new Set<string>();
  for (const { name, span } of named) {
    if (seen.has(name)) fail(span, `${what} \`${name}\` appears twice`);
    if (name !== "_") seen.add(name);
  }
}
