import type { Argument, Effect, Expr, Field, Item, Parameter, StorageItem, TypeNode } from "../syntax/ast.js";
import { COMMON_LEVELS } from "../syntax/expression-parser.js";
import { ItemParser, type Preamble } from "../syntax/item-parser.js";
import { numberValue, stringText, type Token } from "../syntax/lexer.js";
import { nth, unsupported } from "../syntax/source.js";

/** Sway, as written in https://github.com/FuelLabs/sway. */
export class SwayParser extends ItemParser {
  protected readonly linesEndStatements = false;
  protected readonly levels = [...COMMON_LEVELS, "* / % **"];
  protected readonly knownAttributes = {
    function: ["storage", "payable", "fallback", "log_panic_values"],
    struct: ["event"],
    field: ["indexed"],
    enum: ["error_type"],
    variant: ["error"],
  };
  protected readonly keepsTests = false;

  override file(): Item[] {
    this.refuse({ script: "scripts", predicate: "predicates" });
    if (this.eat("contract") || this.eat("library")) {
      if (this.atName()) this.next();
      this.expect(";");
    }
    return super.file();
  }

  protected override type(): TypeNode {
    const first = this.peek();
    if (!this.eat("str")) return super.type();
    if (!this.eat("[")) unsupported(first, "string slices", "write `str[N]`");
    return { kind: "builtin", name: "str", args: [this.length()], span: this.since(first) };
  }

  protected expressionTypeArguments(): TypeNode[] {
    return this.at("::") && this.at("<", 1) ? this.next() && this.typeArguments() : [];
  }

  protected argument(): Argument {
    return { value: this.expression() };
  }

  protected override literal(): Expr | undefined {
    const token = this.peek();
    const literal = super.literal();
    const isHash = literal?.kind === "number" && !literal.suffix && numberValue(token).bits === 256;
    return isHash ? { ...literal, suffix: "b256" } : literal;
  }

  /** Sway keeps an escape as it is written: it only stops a quote from ending the string. */
  protected stringValue(token: Token): string {
    return stringText(token);
  }

  protected ownExpression(): Expr | undefined {
    const first = this.peek();
    if (this.at("abi") && this.at("(", 1)) {
      this.position += 2;
      const abi = this.typePath();
      this.expect(",");
      const address = this.within("brackets", () => this.expression());
      this.eat(",");
      this.expect(")");
      return { kind: "caller", abi, address, span: this.since(first) };
    }
    if (this.eat("panic")) return { kind: "panic", value: this.expression(), span: this.since(first) };
    if (!this.eat("storage")) return undefined;
    let name = "storage";
    while (this.eat("::")) name += `::${this.name().name}`;
    this.expect(".");
    return { kind: "storage", name: `${name}.${this.name().name}`, span: this.since(first) };
  }

  protected override member(base: Expr): Expr {
    if (!this.atName() || !this.at("{", 1) || this.context === "condition") return super.member(base);
    const method = { ...this.name(), args: [] };
    const options = this.fieldValues();
    return { kind: "method", receiver: base, method, options, args: this.arguments(), span: this.since(base.span) };
  }

  /** A constant may be a `str`, since its value gives the length. */
  protected override annotation(isConst: boolean): TypeNode | undefined {
    if (!isConst || !this.at("str", 1) || !this.at("=", 2)) return super.annotation(isConst);
    this.expect(":");
    this.next();
    return undefined;
  }

  private configurable(): Item {
    const head = { ...this.declared("constant", this.preamble()), type: this.annotation(false) };
    this.expect("=");
    return { kind: "const", ...head, value: this.expression() };
  }

  protected parameter(): Parameter {
    const mode = this.eat("ref") ? this.expect("mut") && "borrow" : this.eat("mut") ? "copy" : "view";
    const name = this.name();
    return { ...name, mode, type: name.name === "self" ? this.selfType(name.span) : this.expect(":") && this.type() };
  }

  protected effects(): Effect[] {
    return [];
  }

  protected variantFields(): Field[] {
    if (!this.eat(":")) return [];
    const field = this.positionalField(0);
    return field.type.kind === "builtin" && field.type.name === "tuple" && field.type.args.length === 0 ? [] : [field];
  }

  protected ownItems(preamble: Preamble): Item[] | undefined {
    const first = this.peek();
    if (this.eat("configurable")) {
      this.declared("configurable block", preamble, { name: "configurable", span: first });
      return this.list("{", "}", () => this.configurable());
    }
    if (this.eat("storage")) {
      this.declared("storage block", preamble, { name: "storage", span: first });
      return this.storage("storage");
    }
    if (this.eat("abi") || this.eat("trait")) {
      const item = this.trait(first.text === "abi" ? "abi" : "trait", preamble);
      if (item.kind === "abi" && item.generics.bounds.length > 0) unsupported(item.span, "super-ABIs");
      const methods = [...item.methods, ...(this.at("{") ? this.methods(true) : [])];
      return [{ ...item, methods, isPublic: item.isPublic || item.kind === "abi" }];
    }
    if (this.eat("impl")) {
      const item = this.impl(preamble, first);
      const isContract = item.target.kind === "path" && nth(item.target.path, 0).name === "Contract";
      return [isContract ? { ...item, kind: "contractImpl" } : item];
    }
    if (!this.eat("mod") && !this.eat("dep")) return undefined;
    const module: Item = { kind: "module", ...this.declared("module", preamble) };
    this.endItem();
    return [module];
  }

  private storage(namespace: string): StorageItem[] {
    const entry = (): StorageItem[] => {
      const head = this.declared("storage field", this.preamble());
      if (this.at("{")) return this.nested(() => this.storage(`${namespace}::${head.name}`));
      const slot = this.eat("in") ? this.expression() : undefined;
      const type = this.expect(":") && this.type();
      this.expect("=");
      return [{ kind: "storage", ...head, name: `${namespace}.${head.name}`, slot, type, value: this.expression() }];
    };
    return this.list("{", "}", entry).flat();
  }
}
