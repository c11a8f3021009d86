import {
  type Expr,
  type FieldPattern,
  type Generic,
  type Generics,
  type Named,
  type Path,
  type PatternNode,
  pathOf,
  type Segment,
  type TypeNode,
} from "./ast.js";
import { Cursor } from "./cursor.js";
import { nth, unsupported } from "./source.js";

const UNSUPPORTED_TYPES = {
  "&": "reference types",
  ref: "reference types",
  mut: "reference types",
  "*": "pointer types",
  fn: "function types",
  impl: "`impl Trait` types",
  dyn: "trait objects",
  "<": "qualified paths",
};

/** Types, generics and patterns, which the two languages write alike. */
export abstract class TypeParser extends Cursor {
  protected abstract expression(): Expr;
  protected abstract literal(): Expr | undefined;
  /** The type arguments that follow a name in an expression, if any. */
  protected abstract expressionTypeArguments(): TypeNode[];

  protected type(): TypeNode {
    return this.nested(() => {
      const first = this.peek();
      this.refuse(UNSUPPORTED_TYPES);
      if (this.eat("!")) return { kind: "builtin", name: "never", args: [], span: first };
      if (this.at("(")) {
        const args = this.list("(", ")", () => this.type());
        if (args.length === 1 && !this.at(",", -2)) return nth(args, 0);
        return { kind: "builtin", name: "tuple", args, span: this.since(first) };
      }
      if (this.eat("[")) {
        const item = this.type();
        this.refuse({ "]": "slices" });
        this.expect(";");
        return { kind: "builtin", name: "array", args: [item, this.length()], span: this.since(first) };
      }
      if (!this.atName() && !this.at("::")) this.expected("a type");
      return { kind: "path", path: this.typePath(), span: this.since(first) };
    });
  }

  /** An array's length and its closing bracket. */
  protected length(): TypeNode {
    const value = this.expression();
    this.expect("]");
    return value.kind === "path" ? value : { kind: "constant", value, span: value.span };
  }

  protected typeArguments(): TypeNode[] {
    return this.list("<", ">", () => {
      const value = this.at("{") ? this.bracedConstant() : this.literal();
      if (this.at("=", 1) && !value && this.atName()) unsupported(this.peek(), "associated types");
      return value ? { kind: "constant", value, span: value.span } : this.type();
    });
  }

  private bracedConstant(): Expr {
    this.expect("{");
    const value = this.expression();
    this.expect("}");
    return value;
  }

  protected path(typeArguments: () => TypeNode[]): Path {
    const segments: Segment[] = this.at("::") ? [{ name: "crate", span: this.next(), args: [] }] : [];
    do segments.push({ ...this.name(), args: typeArguments() });
    while (this.eat("::"));
    return segments;
  }

  protected typePath(): Path {
    return this.path(() => {
      if (this.at("::") && this.at("<", 1)) this.next();
      return this.at("<") ? this.typeArguments() : [];
    });
  }

  protected expressionPath(): Path {
    return this.path(() => this.expressionTypeArguments());
  }

  /** The `: A + B` after a generic parameter or a trait's name. */
  protected bounds(subject: Named): Generics["bounds"] {
    const traits: Path[] = [];
    if (this.eat(":")) {
      do {
        this.refuse({ "*": "higher-kinded types", "(": "higher-kinded types" });
        traits.push(this.typePath());
      } while (this.eat("+"));
    }
    return traits.map((trait) => ({ subject, trait }));
  }

  /** The `: usize` of a const generic, as a width. */
  private constantBits(): number {
    this.expect(":");
    const type = this.next();
    if (!/^u(size|64|256)$/.test(type.text)) unsupported(type, "const generics that are not lengths");
    return type.text === "u64" ? 64 : 256;
  }

  protected generics(): Generics {
    const bounds: Generics["bounds"][number][] = [];
    const param = (): Generic => {
      const isConst = this.eat("const");
      const name = this.name();
      if (!isConst) bounds.push(...this.bounds(name));
      const bits = isConst ? this.constantBits() : undefined;
      if (isConst && this.at("=") && this.at("_", 1)) {
        this.position += 2;
        return { ...name, isConst, bits, isRoot: true };
      }
      this.refuse({ "=": "defaults for generic parameters", "<": "higher-kinded types" });
      return { ...name, isConst, bits };
    };
    return { params: this.at("<") ? this.list("<", ">", param) : [], bounds };
  }

  protected withWhereClause(generics: Generics): Generics {
    const bounds = [...generics.bounds];
    if (this.eat("where")) {
      do {
        const subject = this.name();
        this.refuse({ "::": "associated types", "<": "bounds on types that are not parameters" });
        bounds.push(...this.bounds(subject));
      } while (this.eat(",") && this.atName());
    }
    return { params: generics.params, bounds };
  }

  protected pattern(): PatternNode {
    const first = this.peek();
    const options: PatternNode[] = [];
    do options.push(this.nested(() => this.singlePattern()));
    while (this.eat("|"));
    return options.length === 1 ? nth(options, 0) : { kind: "or", options, span: this.since(first) };
  }

  private singlePattern(): PatternNode {
    const first = this.peek();
    this.refuse({ "[": "array patterns", "&": "reference patterns", ref: "reference patterns" });
    if (this.eat("mut")) return { kind: "binding", ...this.name(), mutable: true };
    const isNegative = this.eat("-");
    const operand = this.literal();
    if (operand) {
      this.refuse({ "..": "range patterns", "..=": "range patterns" });
      const span = this.since(first);
      const value: Expr = isNegative ? { kind: "unary", operator: "-", operand, wraps: false, span } : operand;
      return { kind: "literal", value, span };
    }
    if (isNegative || !(this.atName() || this.at("(") || this.at("::"))) this.expected("a pattern");
    const path = this.at("(") ? undefined : this.expressionPath();
    if (path?.length === 1 && !this.at("(") && !this.at("{")) {
      return { kind: "binding", name: first.text, span: first, mutable: false };
    }
    const { fields, hasRest } = this.fieldPatterns();
    if (!path && fields.length === 1 && !hasRest && !this.at(",", -2)) return nth(fields, 0).pattern;
    return { kind: "record", path, fields, hasRest, span: this.since(first) };
  }

  protected fieldPatterns(): { fields: FieldPattern[]; hasRest: boolean } {
    const fields: FieldPattern[] = [];
    let hasRest = false;
    const byName = this.at("{");
    const field = () => {
      if (hasRest) unsupported(this.peek(), "`..` before the end of a pattern");
      if (this.eat("..")) hasRest = true;
      else if (byName) fields.push(this.namedFieldPattern());
      else fields.push({ name: String(fields.length), span: this.peek(), pattern: this.pattern() });
    };
    if (byName || this.at("(")) this.list(byName ? "{" : "(", byName ? "}" : ")", field);
    return { fields, hasRest };
  }

  private namedFieldPattern(): FieldPattern {
    const mutable = this.eat("mut");
    const name = this.name();
    return { ...name, pattern: !mutable && this.eat(":") ? this.pattern() : { kind: "binding", ...name, mutable } };
  }

  protected selfType(span: Named["span"]): TypeNode {
    return { kind: "path", path: pathOf({ name: "Self", span }), span };
  }
}
