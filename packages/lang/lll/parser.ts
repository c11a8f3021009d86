/** Reads LLL text into a tree. The grammar is that of lllc 0.5.14. */
import { SourceError } from "../source-error.js";

/** `at` is the node's offset in the source. */
export type LllNode =
  | { readonly kind: "integer"; readonly at: number; readonly value: bigint }
  | { readonly kind: "string" | "symbol"; readonly at: number; readonly text: string }
  | { readonly kind: "list"; readonly at: number; readonly items: readonly LllNode[] };

export const MAX_NESTING = 256;

const BLANK = /[ \t\n\v\f\r]+|;[^\n]*/y;
const INTEGER = /0x[0-9a-f]+|\d+/iy;
const QUOTED_STRING = /"[^"\0]+"/y;
const SHORT_STRING = /'[^ ;$@()[\]{}:\r\n\t\0]+/y;
const SYMBOL = /[^\p{Cc} $@[\]{}:();"]+/uy;

/** Shorthands that take one operand, the longer sign first. */
const LOADS = [
  ["@@", "SLOAD"],
  ["@", "MLOAD"],
  ["$", "CALLDATALOAD"],
] as const;
const STORES = [
  ["[[", "]]", "SSTORE"],
  ["[", "]", "MSTORE"],
] as const;

class Parser {
  private at = 0;

  constructor(private readonly source: string) {}

  program(): LllNode {
    const program = this.element(0);
    this.skipBlanks();
    if (this.at < this.source.length) {
      this.fail(`unexpected ${this.next()} after the end of the program; put several expressions inside { }`);
    }
    return program;
  }

  private element(depth: number): LllNode {
    this.skipBlanks();
    const at = this.at;
    if (depth > MAX_NESTING) this.fail(`expressions nest more than ${MAX_NESTING} deep`);
    const operation = (text: string, operands: LllNode[]): LllNode => ({
      kind: "list",
      at,
      items: [{ kind: "symbol", at, text }, ...operands],
    });

    if (this.accept("(")) return { kind: "list", at, items: this.elementsUntil(")", at, depth + 1) };
    if (this.accept("{")) return operation("SEQ", this.elementsUntil("}", at, depth + 1));
    for (const [sign, name] of LOADS) {
      if (this.accept(sign)) return operation(name, [this.element(depth + 1)]);
    }
    for (const [open, close, name] of STORES) {
      if (!this.accept(open)) continue;
      const place = this.element(depth + 1);
      if (!this.accept(close)) this.fail(`expected "${close}", found ${this.next()}`);
      this.accept(":");
      return operation(name, [place, this.element(depth + 1)]);
    }
    return this.atom();
  }

  private elementsUntil(close: string, openedAt: number, depth: number): LllNode[] {
    const items: LllNode[] = [];
    while (!this.accept(close)) {
      if (this.at === this.source.length) this.fail(`"${this.source[openedAt]}" is never closed`, openedAt);
      items.push(this.element(depth));
    }
    return items;
  }

  private atom(): LllNode {
    const at = this.at;
    const digits = this.match(INTEGER);
    if (digits) return { kind: "integer", at, value: this.integer(digits, at) };
    const string = this.match(QUOTED_STRING)?.slice(1, -1) ?? this.match(SHORT_STRING)?.slice(1);
    if (string) return { kind: "string", at, text: string };
    if (this.source[at] === '"') this.fail("a string is empty or never closed");
    const symbol = this.match(SYMBOL);
    return symbol ? { kind: "symbol", at, text: symbol } : this.fail(`expected an expression, found ${this.next()}`);
  }

  /** As in C, a leading zero means octal. */
  private integer(digits: string, at: number): bigint {
    if (!/^0\d/.test(digits)) return BigInt(digits);
    if (/[89]/.test(digits)) this.fail("a number with a leading zero is octal, and cannot hold 8 or 9", at);
    return BigInt(`0o${digits}`);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.source)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private skipBlanks(): void {
    while (this.match(BLANK));
  }

  private accept(sign: string): boolean {
    this.skipBlanks();
    const found = this.source.startsWith(sign, this.at);
    if (found) this.at += sign.length;
    return found;
  }

  private next(): string {
    return this.at < this.source.length ? JSON.stringify(this.source[this.at]) : "the end of the source";
  }

  private fail(reason: string, at = this.at): never {
    throw new SourceError("LLL", this.source, at, reason);
  }
}

export function parseLll(source: string): LllNode {
  return new Parser(source).program();
}
