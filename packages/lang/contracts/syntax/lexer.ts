/** Splits either language into tokens, with one sticky pattern. A line break is no token; the next one records it. */
import { fail, type Source, type Span, unsupported } from "./source.js";

export interface Token extends Span {
  readonly kind: "name" | "number" | "string" | "symbol" | "end";
  readonly text: string;
  readonly startsLine: boolean;
}

// `>` is always a token of its own, since `>>` and `>=` may close a list of type arguments.
const TOKEN =
  /(?<name>[A-Za-z_]\w*)|(?<number>\d\w*)|(?<string>"(?:[^"\\\n]|\\.)*")|\.\.=?|::|->|=>|&&|\|\||(?:\*\*|<<|[-+*/%&|^!=<])=?|[>~.,:;#?()[\]{}]/y;
const BLANK = /\s+|\/\/.*/y;
const COMMENT_EDGE = /\/\*|\*\//g;

function endOfBlockComment(source: Source, start: number): number {
  COMMENT_EDGE.lastIndex = start;
  let depth = 0;
  do {
    const edge = COMMENT_EDGE.exec(source.text) ?? fail({ source, start, end: start + 2 }, "this comment never ends");
    depth += edge[0] === "/*" ? 1 : -1;
  } while (depth > 0);
  return COMMENT_EDGE.lastIndex;
}

function skipBlanks(source: Source, from: number): number {
  for (let at = from; ; ) {
    BLANK.lastIndex = at;
    if (BLANK.test(source.text)) at = BLANK.lastIndex;
    else if (source.text.startsWith("/*", at)) at = endOfBlockComment(source, at);
    else return at;
  }
}

function refuseCharacter(source: Source, start: number): never {
  const [character = ""] = source.text.slice(start, start + 2);
  const span = { source, start, end: start + 1 };
  if (character === '"') fail(span, "this string does not end on its line");
  if (character === "'") unsupported(span, "character literals and lifetimes");
  fail(span, `unexpected character ${JSON.stringify(character)}`);
}

export function tokenize(source: Source): Token[] {
  const tokens: Token[] = [];
  for (let end = 0; ; ) {
    const start = skipBlanks(source, end);
    if (start === source.text.length)
      return [...tokens, { kind: "end", text: "", source, start: end, end, startsLine: true }];
    const startsLine = source.text.slice(end, start).includes("\n");
    TOKEN.lastIndex = start;
    const { 0: text, groups } = TOKEN.exec(source.text) ?? refuseCharacter(source, start);
    const kind = groups?.name ? "name" : groups?.number ? "number" : groups?.string ? "string" : "symbol";
    end = start + text.length;
    tokens.push({ kind, text, source, start, end, startsLine });
  }
}

/** A string as it is written, without its quotes. */
export function stringText(token: Token): string {
  if (token.text.includes("\ufffd")) fail(token, "this string is not valid UTF-8; save the file as UTF-8");
  return token.text.slice(1, -1);
}

/** `bits` is the width that a hexadecimal or binary number is written in. */
export function numberValue(token: Token): { value: bigint; suffix: string | undefined; bits: number } {
  const [, digits, suffix] =
    /^(0x[\da-fA-F]+|0b[01]+|0o[0-7]+|\d+)([ui]\d+)?$/.exec(token.text.replaceAll("_", "")) ?? [];
  if (digits === undefined) fail(token, "this is not a number");
  if (digits.length > 300) fail(token, "this number does not fit in 256 bits");
  const bitsPerDigit = digits.startsWith("0x") ? 4 : digits.startsWith("0b") ? 1 : 0;
  return { value: BigInt(digits), suffix, bits: bitsPerDigit * (digits.length - 2) };
}
