import type { Named } from "./ast.js";
import { type Token, tokenize } from "./lexer.js";
import { fail, nth, type Source, type Span, unsupported } from "./source.js";

const MAX_NESTING = 200;
const KEYWORDS = new Set(
  "as break const continue else enum false fn for if impl in let match mut pub return struct trait true use where while".split(
    " ",
  ),
);

/** A position in a file's tokens, with the steps that every rule of a grammar takes. */
export abstract class Cursor {
  protected readonly tokens: readonly Token[];
  protected position = 0;
  protected depth = 0;

  constructor(source: Source) {
    this.tokens = tokenize(source);
  }

  protected peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? nth(this.tokens, -1);
  }

  protected next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.position++;
    return token;
  }

  protected at(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  protected atName(ahead = 0): boolean {
    return this.peek(ahead).kind === "name" && !KEYWORDS.has(this.peek(ahead).text);
  }

  protected eat(text: string): boolean {
    const found = this.at(text);
    if (found) this.position++;
    return found;
  }

  protected expect(text: string): Token {
    return this.at(text) ? this.next() : this.expected(`\`${text}\``);
  }

  protected expected(what: string): never {
    const token = this.peek();
    fail(token, `expected ${what}, found ${token.kind === "end" ? "the end of the file" : `\`${token.text}\``}`);
  }

  /** Refuses the next token if it begins one of the named constructs. */
  protected refuse(constructs: Readonly<Record<string, string>>): void {
    const token = this.peek();
    if (Object.hasOwn(constructs, token.text)) unsupported(token, constructs[token.text] ?? token.text);
  }

  protected name(): Named {
    if (!this.atName()) this.expected("a name");
    const token = this.next();
    if (token.text === "r" && this.at("#") && this.peek().start === token.end) unsupported(token, "raw identifiers");
    return { name: token.text, span: token };
  }

  /** From `first` to the last token read. */
  protected since(first: Span): Span {
    return { source: first.source, start: first.start, end: this.peek(-1).end };
  }

  /** Items between brackets, separated by commas. With `linesSeparate`, a line break serves as a comma. */
  protected list<T>(open: string, close: string, item: () => T, linesSeparate = false): T[] {
    this.expect(open);
    const items: T[] = [];
    while (!this.eat(close)) {
      items.push(item());
      const isSeparated = this.eat(",") || this.at(close) || (linesSeparate && this.peek().startsLine);
      if (!isSeparated) this.expected(`\`,\` or \`${close}\``);
    }
    return items;
  }

  /** Counts one more level of the tree. Every later stage recurses over it, so its depth is bounded here. */
  protected deepen(): void {
    if (++this.depth > MAX_NESTING) fail(this.peek(), `this code is nested more than ${MAX_NESTING} levels deep`);
  }

  protected nested<T>(rule: () => T): T {
    const { depth } = this;
    this.deepen();
    const result = rule();
    this.depth = depth;
    return result;
  }
}
