/** Reads YAML or JSON into a tree of source text with positions. No scalar is ever turned into a number here. */
import type * as Yaml from "yaml";
import { type InputError, lazyModule } from "../../support/index.js";
import { Field, type Source, type TreeNode } from "./field.js";

const yaml = lazyModule<typeof Yaml>("yaml");

export const MAX_FILE_BYTES = 16 * 2 ** 20;
const MAX_DEPTH = 32;
/** Of a document with its aliases written out, counting a node as `NODE_WEIGHT` characters. */
const MAX_EXPANDED_SIZE = 4 * MAX_FILE_BYTES;
const NODE_WEIGHT = 32;
const MAX_REPAIRS = 16;

function faultAt(source: Source, offset: number, reason: string): InputError {
  return new Field(source, { at: offset, end: offset, value: "" }).error(reason);
}

/** Feeds the parser token by token, to stop at the depth limit before anything recurses. */
function* tokens(source: Source, text: string): Generator<Yaml.CST.Token> {
  const parser = new (yaml().Parser)();
  for (const lexeme of new (yaml().Lexer)().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_DEPTH) throw faultAt(source, parser.offset, `nested more than ${MAX_DEPTH} deep`);
  }
  yield* parser.end();
}

function compose(source: Source, text: string): Yaml.Document.Parsed {
  const composer = new (yaml().Composer)({ schema: "failsafe", uniqueKeys: false });
  const [document, second] = composer.compose(tokens(source, text), true, text.length);
  if (second && document?.errors.length === 0) throw faultAt(source, second.range[0], "a second YAML document");
  return document as Yaml.Document.Parsed;
}

/**
 * retesteth's parser lets a quoted string go on in a line that is not indented, and published fillers rely on it.
 * YAML folds such a line break into a space, so writing the space keeps both the meaning and every offset.
 */
function joinUnindentedString(text: string, document: Yaml.Document.Parsed): string | undefined {
  const [error] = document.errors;
  if (error?.code !== "MISSING_CHAR" || !error.message.includes("quote")) return undefined;
  const lineBreak = /\s*/y;
  lineBreak.lastIndex = error.pos[0];
  const blanks = lineBreak.exec(text)?.[0] ?? "";
  if (!blanks.includes("\n")) return undefined;
  return text.slice(0, error.pos[0]) + " ".repeat(blanks.length) + text.slice(lineBreak.lastIndex);
}

const STRING_OR_COMMENT =
  /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\n]*'|#.*|(?<=^|[\s,[\]{}"\d])(?:\/\/.*|\/\*[\s\S]*?(?:\*\/|$))/g;

/** Spaces keep every offset. Left to YAML, a `//` line would join the key below it, and hide that as a comment key. */
function withoutJsonComments(text: string): string {
  const blanked = text.replace(STRING_OR_COMMENT, (token) =>
    token.startsWith("/") ? token.replace(/[^\r\n]/g, " ") : token,
  );
  return blanked.trimStart().startsWith("{") ? blanked : text;
}

function syntaxFault(source: Source, { pos: [at], message }: Yaml.YAMLError): InputError {
  if (source.isJson) return faultAt(source, at, `not valid JSON: ${message}`);
  // The parser notices a stray comment on its own line, or on one beside it.
  const { line } = source.positionAt(at);
  const near = source.text.split("\n", line + 1).slice(Math.max(0, line - 2));
  const hint = near.some((text) => /(^|\s)\/\/\s/.test(text)) ? '; a YAML comment starts with "#", not "//"' : "";
  return faultAt(source, at, `not valid YAML: ${message}${hint}`);
}

function parse(source: Source): Yaml.Document.Parsed {
  let text: string | undefined = source.isJson ? withoutJsonComments(source.text) : source.text;
  let document = compose(source, text);
  const [error] = document.errors;
  if (!error) return document;
  for (let repairs = 0; repairs < MAX_REPAIRS; repairs++) {
    text = joinUnindentedString(text, document);
    if (text === undefined) break;
    document = compose(source, text);
    if (document.errors.length === 0) return document;
  }
  throw syntaxFault(source, error);
}

class TreeBuilder {
  private size = 0;
  private readonly anchors = new Map<string, { tree: TreeNode; size: number }>();

  constructor(private readonly source: Source) {}

  /** `fallback` is the position of a value that is left out. */
  build(node: Yaml.ParsedNode | null, fallback: number): TreeNode {
    if (!node) return { at: fallback, end: fallback, value: "" };
    const [at, end] = node.range;
    if (yaml().isAlias(node)) return this.expand(node.source, at);
    const sizeBefore = this.size;
    const value = yaml().isMap(node) ? this.map(node) : yaml().isSeq(node) ? this.list(node) : String(node.source);
    this.grow(NODE_WEIGHT + (typeof value === "string" ? value.length : 0), at);
    const tree = { at, end, value };
    if (node.anchor) this.anchors.set(node.anchor, { tree, size: this.size - sizeBefore });
    return tree;
  }

  private expand(name: string, at: number): TreeNode {
    const anchor = this.anchors.get(name);
    if (!anchor) throw faultAt(this.source, at, `the alias *${name} has no finished anchor before it`);
    this.grow(anchor.size, at);
    anchor.tree.isShared = true;
    return anchor.tree;
  }

  private grow(size: number, at: number): void {
    this.size += size;
    if (this.size > MAX_EXPANDED_SIZE) {
      throw faultAt(
        this.source,
        at,
        `with its aliases written out, the file is past ${MAX_EXPANDED_SIZE / 2 ** 20} MiB`,
      );
    }
  }

  private list(node: Yaml.YAMLSeq.Parsed): TreeNode[] {
    return node.items.map((item) => this.build(item, node.range[0]));
  }

  private map(node: Yaml.YAMLMap.Parsed): TreeNode["value"] {
    const entries = new Map<string, { key: TreeNode; value: TreeNode }>();
    for (const pair of node.items) {
      const key = this.build(pair.key, node.range[0]);
      if (typeof key.value !== "string") throw faultAt(this.source, key.at, "a key must be a string");
      const value = this.build(pair.value, key.at);
      // JSON has no comments, so fillers write them as keys, often the same key many times.
      if (key.value.startsWith("//")) continue;
      if (entries.has(key.value)) throw faultAt(this.source, key.at, `duplicate key "${key.value}"`);
      entries.set(key.value, { key, value });
    }
    return entries;
  }
}

function sourceOf(written: string, name: string): Source {
  // YAML counts a lone carriage return as a line break, but the library does not.
  const text = written.replace(/\r(?!\n)/g, "\n");
  const lines = new (yaml().LineCounter)();
  lines.addNewLine(0);
  for (const { index } of text.matchAll(/\n/g)) lines.addNewLine(index + 1);
  const positionAt = (offset: number) => {
    const { line, col } = lines.linePos(offset);
    return { line, column: col };
  };
  return { name, text, isJson: /\.json$/i.test(name), positionAt };
}

/** `name` is how errors call the file. */
export function parseDocument(text: string, name: string): Field {
  const source = sourceOf(text, name);
  return new Field(source, new TreeBuilder(source).build(parse(source).contents, 0));
}
