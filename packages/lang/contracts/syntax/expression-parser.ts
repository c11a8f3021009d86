import {
  type Argument,
  type ArithmeticOperator,
  type Expr,
  type FieldValue,
  type Operator,
  type PatternNode,
  pathOf,
  type TypeNode,
} from "./ast.js";
import { numberValue, type Token } from "./lexer.js";
import { fail, nth, type Span, unsupported } from "./source.js";
import { TypeParser } from "./type-parser.js";

/** The levels of operators that the languages share, loosest first. */
export const COMMON_LEVELS = ["||", "&&", "== != < <= > >=", "|", "^", "&", "<< >>", "+ -"];
const COMPARISON = 2;
const ASSIGNMENT = /^([-+*/%&|^]|\*\*|<<|>>)?=$/;
const BLOCK_STARTS = new Set(["{", "if", "match", "while", "for"]);
const UNSUPPORTED_EXPRESSIONS = {
  "|": "closures",
  "||": "closures",
  "&": "references",
  "*": "dereferencing",
  "+": "the prefix `+`",
  "<": "qualified paths",
  ref: "references",
  let: "`let` chains",
  asm: "`asm` blocks",
  unsafe: "`unsafe` blocks",
  loop: "`loop`; write `while true`",
};

/** Expressions and statements. The languages differ in how a statement ends, and in a few forms of their own. */
export abstract class ExpressionParser extends TypeParser {
  /** What encloses the expression. In a `condition`, `{` opens the body; in `brackets`, line breaks mean nothing. */
  protected context: "statement" | "condition" | "brackets" = "statement";

  /** Whether the arithmetic here wraps, and does not revert. */
  protected wraps = false;

  /** Whether a line break ends a statement. */
  protected abstract readonly linesEndStatements: boolean;
  /** The operators of each level, loosest first. `**` groups to the right if it has a level of its own. */
  protected abstract readonly levels: readonly string[];
  /** A form that only this language has, if one starts here. */
  protected abstract stringValue(token: Token): string;
  protected abstract ownExpression(): Expr | undefined;
  protected abstract argument(): Argument;

  protected within<T>(context: typeof this.context, rule: () => T): T {
    const outer = this.context;
    this.context = context;
    const result = rule();
    this.context = outer;
    return result;
  }

  private get atLineBreak(): boolean {
    return this.linesEndStatements && this.context === "statement" && this.peek().startsLine;
  }

  /** The operator here and its number of tokens, joining what the lexer leaves apart after `>`. */
  private operator(): [text: string, tokens: number] {
    const { text, source, start } = this.peek();
    const joined = text === ">" ? (/^>>?=?/.exec(source.text.slice(start, start + 3))?.[0] ?? text) : text;
    return [joined, text === ">" ? joined.length : 1];
  }

  protected expression(): Expr {
    return this.nested(() => {
      const target = this.binary(0);
      this.refuse({ "..": "ranges outside `for`", "..=": "inclusive ranges" });
      const [text, tokens] = this.operator();
      const assignment = ASSIGNMENT.exec(text);
      if (!assignment) return target;
      this.position += tokens;
      const operator = assignment[1] as ArithmeticOperator | undefined;
      return {
        kind: "assign",
        operator,
        target,
        value: this.expression(),
        wraps: this.wraps,
        span: this.since(target.span),
      };
    });
  }

  /** Precedence climbing: takes the operators of level `least` or above. */
  private binary(least: number): Expr {
    let left = this.unary();
    for (let compared = false; ; ) {
      const [operator, tokens] = this.operator();
      const level = this.levels.findIndex((line) => line.split(" ").includes(operator));
      if (level < least) return left;
      if (operator === "-" && this.atLineBreak) {
        if (this.peek(1).start === this.peek().end) return left;
        fail(this.peek(), "a `-` that starts a line is ambiguous; end the line above with it, or write `-x` to negate");
      }
      if (compared && level === COMPARISON) fail(this.peek(), "comparisons cannot be chained");
      compared = level === COMPARISON;
      this.position += tokens;
      this.deepen();
      const right = this.nested(() => this.binary(this.levels[level] === "**" ? level : level + 1));
      left = {
        kind: "binary",
        operator: operator as Operator,
        left,
        right,
        wraps: this.wraps,
        span: this.since(left.span),
      };
    }
  }

  /** `as` binds tighter than a prefix. Its target takes no type arguments, so that `x as u256 < y` compares. */
  private casts(first: Expr): Expr {
    let operand = first;
    while (this.eat("as")) {
      this.deepen();
      const start = this.peek();
      const type = { kind: "path", path: this.path(() => []), span: this.since(start) } as const;
      operand = { kind: "cast", operand, type, span: this.since(first.span) };
    }
    return operand;
  }

  protected unary(): Expr {
    const first = this.peek();
    const operator = first.text;
    if (operator !== "-" && operator !== "!" && operator !== "~")
      return this.nested(() => this.casts(this.postfix(this.primary())));
    this.next();
    return {
      kind: "unary",
      operator,
      operand: this.nested(() => this.unary()),
      wraps: this.wraps,
      span: this.since(first),
    };
  }

  private postfix(first: Expr): Expr {
    for (let base = first; ; this.deepen()) {
      this.refuse({ "?": "the `?` operator" });
      if (this.eat(".")) base = this.member(base);
      else if (this.at("[") && !this.atLineBreak) {
        this.next();
        const index = this.within("brackets", () => this.expression());
        this.expect("]");
        base = { kind: "index", base, index, span: this.since(first.span) };
      } else return base;
    }
  }

  protected member(base: Expr): Expr {
    if (this.peek().kind === "number") {
      if (base.kind === "number") unsupported(this.peek(), "fractional numbers");
      const token = this.next();
      return { kind: "field", base, field: { name: token.text, span: token }, span: this.since(base.span) };
    }
    const method = { ...this.name(), args: this.expressionTypeArguments() };
    if (method.args.length === 0 && (!this.at("(") || this.atLineBreak)) {
      return { kind: "field", base, field: method, span: this.since(base.span) };
    }
    return { kind: "method", receiver: base, method, args: this.arguments(), span: this.since(base.span) };
  }

  protected arguments(): Argument[] {
    return this.within("brackets", () => this.list("(", ")", () => this.argument()));
  }

  protected literal(): Expr | undefined {
    const span = this.peek();
    if (span.kind === "number") return { kind: "number", ...numberValue(this.next()), span };
    if (span.kind === "string") return { kind: "string", value: this.stringValue(this.next()), span };
    return this.eat("true") || this.eat("false") ? { kind: "bool", value: span.text === "true", span } : undefined;
  }

  private primary(): Expr {
    const first = this.peek();
    const simple = this.literal() ?? this.ownExpression();
    if (simple) return simple;
    this.refuse(UNSUPPORTED_EXPRESSIONS);
    if (BLOCK_STARTS.has(first.text)) return this.blockLike();
    if (this.at("(") || this.at("[")) return this.within("brackets", () => this.bracketed());
    if (this.eat("break")) return { kind: "break", span: first };
    if (this.eat("continue")) return { kind: "continue", span: first };
    if (this.eat("return")) {
      const isBare = this.atLineBreak || [";", "}", ","].includes(this.peek().text);
      return { kind: "return", value: isBare ? undefined : this.expression(), span: this.since(first) };
    }
    if (!this.atName() && !this.at("::")) this.expected("an expression");
    const path = this.expressionPath();
    if (this.at("!") && this.at("(", 1) && !this.atLineBreak) unsupported(first, "macros");
    if (this.at("(") && !this.atLineBreak)
      return { kind: "call", path, args: this.arguments(), span: this.since(first) };
    if (this.at("{") && this.context !== "condition" && !this.atLineBreak)
      return { kind: "record", path, fields: this.fieldValues(), span: this.since(first) };
    return { kind: "path", path, span: this.since(first) };
  }

  private bracketed(): Expr {
    const first = this.peek();
    if (this.at("(")) {
      const items = this.list("(", ")", () => this.expression());
      const isGroup = items.length === 1 && !this.at(",", -2);
      return isGroup ? nth(items, 0) : { kind: "tuple", items, span: this.since(first) };
    }
    this.expect("[");
    const items: Expr[] = [];
    while (!this.eat("]")) {
      const item = this.expression();
      if (items.length === 0 && this.eat(";"))
        return { kind: "repeat", item, length: this.length(), span: this.since(first) };
      items.push(item);
      if (!this.at("]")) this.expect(",");
    }
    return { kind: "array", items, span: this.since(first) };
  }

  protected fieldValues(): FieldValue[] {
    const field = () => {
      this.refuse({ "..": "struct update syntax" });
      const name = this.name();
      const shorthand: Expr = { kind: "path", path: pathOf(name), span: name.span };
      return { ...name, value: this.eat(":") ? this.expression() : shorthand };
    };
    return this.within("brackets", () => this.list("{", "}", field));
  }

  private condition(): Expr {
    return this.within("condition", () => this.expression());
  }

  /** The `let PATTERN =` of `if let` and `while let`, which both become a `match`. */
  private letPattern(): PatternNode | undefined {
    if (!this.eat("let")) return undefined;
    const pattern = this.pattern();
    this.expect("=");
    return pattern;
  }

  private blockLike(): Expr {
    if (this.at("{")) return this.block();
    const span = this.next();
    if (span.text === "match") return this.match(span);
    if (span.text === "for") {
      const pattern = this.pattern();
      this.expect("in");
      const bound = () => this.within("condition", () => this.nested(() => this.binary(0)));
      const from = bound();
      this.refuse({ "..=": "inclusive ranges" });
      return { kind: "for", pattern, from, until: this.eat("..") ? bound() : undefined, body: this.block(), span };
    }
    const pattern = this.letPattern();
    // In Fe, the subject of a `let` ends before `&&`.
    const endsEarly = pattern && this.linesEndStatements;
    const condition = endsEarly
      ? this.within("condition", () => this.nested(() => this.binary(COMPARISON)))
      : this.condition();
    this.refuse({ "&&": "`let` chains", "||": "`let` chains" });
    const body = this.block();
    const orElse = (matched: PatternNode, otherwise: Expr): Expr => {
      const rest = { pattern: { kind: "binding", name: "_", mutable: false, span }, body: otherwise } as const;
      return { kind: "match", subject: condition, arms: [{ pattern: matched, body }, rest], span };
    };
    if (span.text === "while") {
      if (!pattern) return { kind: "while", condition, body, span };
      const forever: Expr = { kind: "bool", value: true, span };
      return { kind: "while", condition: forever, body: orElse(pattern, { kind: "break", span }), span };
    }
    const elseBranch = () => (this.at("if") ? this.nested(() => this.blockLike()) : this.block());
    const whenFalse = this.eat("else") ? elseBranch() : undefined;
    if (!pattern) return { kind: "if", condition, whenTrue: body, whenFalse, span };
    if (whenFalse) return orElse(pattern, whenFalse);
    return { kind: "block", statements: [orElse(pattern, { kind: "block", statements: [], span })], span };
  }

  private match(span: Span): Expr {
    const subject = this.condition();
    const arms: { pattern: PatternNode; body: Expr }[] = [];
    this.expect("{");
    while (!this.eat("}")) {
      const pattern = this.pattern();
      this.refuse({ if: "match guards" });
      this.expect("=>");
      arms.push({ pattern, body: this.statement() });
      if (!this.eat(",") && !this.atStatementEnd()) this.expected("`,`");
    }
    return { kind: "match", subject, arms, span: { ...span, end: subject.span.end } };
  }

  private atStatementEnd(): boolean {
    return this.at("}") || this.at("}", -1) || (this.linesEndStatements && this.peek().startsLine);
  }

  private statement(): Expr {
    // In Sway, a statement that starts with a block takes no operator, though it may take a member or an index.
    const startsWithBlock = !this.linesEndStatements && BLOCK_STARTS.has(this.peek().text);
    const projected = () => {
      const block = this.blockLike();
      const hasValue = block.kind === "if" ? block.whenFalse : block.kind !== "while" && block.kind !== "for";
      return hasValue ? this.postfix(block) : block;
    };
    const statement = this.within("statement", () => (startsWithBlock ? this.nested(projected) : this.expression()));
    if (this.at("-") && !this.peek().startsLine) fail(this.peek(), "put the block before this `-` in parentheses");
    return statement;
  }

  /** The `: Type` of a variable or a constant, if it has one. */
  protected annotation(_isConst: boolean): TypeNode | undefined {
    return this.eat(":") ? this.type() : undefined;
  }

  private letStatement(): Expr {
    const first = this.next();
    const pattern = this.pattern();
    const type = this.annotation(first.text === "const");
    if (!this.eat("=")) unsupported(this.since(first), "`let` without a value");
    const value = this.within("statement", () => this.expression());
    this.refuse({ else: "`let ... else`" });
    return { kind: "let", pattern, type, value, isConst: first.text === "const", span: this.since(first) };
  }

  protected block(): Expr {
    const first = this.expect("{");
    const statements: Expr[] = [];
    while (!this.eat("}")) {
      if (this.eat(";")) continue;
      this.refuse(
        Object.fromEntries(["fn", "struct", "enum", "impl", "use"].map((word) => [word, "items inside a function"])),
      );
      const statement = this.at("let") || this.at("const") ? this.letStatement() : this.statement();
      if (statement.kind !== "let" && this.eat("}"))
        return { kind: "block", statements, tail: statement, span: this.since(first) };
      statements.push(statement);
      if (!this.at(";") && !this.atStatementEnd()) this.expected(this.linesEndStatements ? "a new line" : "`;`");
    }
    return { kind: "block", statements, span: this.since(first) };
  }
}
