import {
  type Attribute,
  attribute,
  type Declared,
  type Effect,
  type Field,
  type FunctionItem,
  type ImplItem,
  type Item,
  type Parameter,
  type Path,
  pathOf,
  type TraitItem,
  type UseItem,
  type Variant,
} from "./ast.js";
import { ExpressionParser } from "./expression-parser.js";
import { fail, nth, requireDistinct, type Span, unsupported } from "./source.js";

/** What comes before an item's keyword. */
export type Preamble = Pick<Declared, "attributes" | "isPublic">;

/** Attributes that change nothing in what a program does. */
const HINTS = ["inline", "allow", "must_use", "deprecated", "test"];

/** The items that both languages have. */
export abstract class ItemParser extends ExpressionParser {
  /** The attributes that each kind of declaration takes. Any other is refused, since it might change the meaning. */
  protected abstract readonly knownAttributes: Readonly<Record<string, readonly string[]>>;
  protected abstract readonly keepsTests: boolean;
  /** Items that only this language has, if one starts here. */
  protected abstract ownItems(preamble: Preamble): Item[] | undefined;
  protected abstract parameter(): Parameter;
  protected abstract effects(): Effect[];
  protected abstract variantFields(): Field[];

  file(): Item[] {
    const items: Item[] = [];
    while (this.peek().kind !== "end") items.push(...this.item());
    return items;
  }

  protected attribute(): Attribute {
    const name = this.name();
    if (this.eat("=")) return { ...name, value: this.within("brackets", () => this.expression()), args: [] };
    return { ...name, args: this.at("(") ? this.list("(", ")", () => this.nested(() => this.attribute())) : [] };
  }

  protected preamble(): Preamble {
    const attributes: Attribute[] = [];
    while (this.eat("#")) {
      this.refuse({ "!": "inner attributes" });
      attributes.push(...this.list("[", "]", () => this.attribute()));
    }
    const isPublic = this.eat("pub");
    if (isPublic) this.refuse({ "(": "restricted visibility" });
    return { attributes, isPublic };
  }

  protected declared(kind: string, preamble: Preamble, name = this.name()): Declared {
    const meaningful = preamble.attributes.filter((attribute) => !HINTS.includes(attribute.name));
    requireDistinct(meaningful, "the attribute");
    for (const { name, span } of meaningful) {
      const isKnown = this.knownAttributes[kind]?.includes(name) || span.source.isLibrary;
      if (!isKnown) unsupported(span, `the attribute \`#[${name}]\` on this ${kind}`);
    }
    return { ...preamble, ...name };
  }

  protected endItem(): void {
    if (this.linesEndStatements) this.eat(";");
    else this.expect(";");
  }

  protected item(): Item[] {
    const preamble = this.preamble();
    const own = this.ownItems(preamble);
    if (own) return own;
    if (this.at("fn") || (this.at("const") && this.at("fn", 1))) {
      const item = this.function(preamble, true);
      return attribute(item, "test") && !this.keepsTests ? [] : [item];
    }
    const keyword = this.peek();
    this.refuse({ unsafe: "`unsafe` items", static: "`static` items", static_assert: "`static_assert`" });
    if (this.eat("struct")) return [this.struct(preamble)];
    if (this.eat("enum")) return [this.enum(preamble)];
    if (this.eat("trait")) return [this.trait("trait", preamble)];
    if (this.eat("impl")) return [this.impl(preamble, keyword)];
    const items = this.eat("use") ? this.useTree(preamble, []) : [this.definition(preamble)];
    this.endItem();
    return items;
  }

  private definition(preamble: Preamble): Item {
    if (this.eat("type")) {
      const head = { ...this.declared("type", preamble), generics: this.generics() };
      this.expect("=");
      return { kind: "alias", ...head, type: this.type() };
    }
    if (!this.eat("const")) this.expected("a declaration");
    const head = { ...this.declared("constant", preamble), type: this.annotation(true) };
    this.expect("=");
    return { kind: "const", ...head, value: this.expression() };
  }

  private useTree(preamble: Preamble, prefix: Path): UseItem[] {
    const use = (path: Path, name: string, span: Span): UseItem[] => [
      { kind: "use", ...this.declared("import", preamble, { name, span }), path },
    ];
    if (this.at("{")) return this.list("{", "}", () => this.nested(() => this.useTree(preamble, prefix))).flat();
    if (this.at("*") && prefix.length > 0) return use(prefix, "*", this.next());
    const segment = this.at("::") && prefix.length === 0 ? { name: "crate", span: this.peek() } : this.name();
    const path = segment.name === "self" && prefix.length > 0 ? prefix : [...prefix, ...pathOf(segment)];
    if (this.eat("::")) return this.nested(() => this.useTree(preamble, path));
    const { name, span } = this.eat("as") ? this.name() : nth(path, -1);
    return use(path, name, span);
  }

  protected parameters(): Parameter[] {
    const params = this.list("(", ")", () => this.parameter());
    requireDistinct(params, "the parameter");
    const lateSelf = params.slice(1).find(({ name }) => name === "self");
    if (lateSelf) fail(lateSelf.span, "`self` must be the first parameter");
    return params;
  }

  protected function(preamble: Preamble, needsBody: boolean): FunctionItem {
    const isConst = this.eat("const");
    this.expect("fn");
    const head = this.declared("function", preamble);
    const declaredGenerics = this.generics();
    const params = this.parameters();
    const returns = this.eat("->") ? this.type() : undefined;
    const effects = this.effects();
    const generics = this.withWhereClause(declaredGenerics);
    const body = needsBody || this.at("{") ? this.block() : undefined;
    if (!body) this.endItem();
    return { kind: "function", ...head, generics, params, returns, effects, isConst, body };
  }

  protected methods(needBodies: boolean): FunctionItem[] {
    const methods: FunctionItem[] = [];
    this.expect("{");
    while (!this.eat("}")) {
      const preamble = this.preamble();
      this.refuse({ type: "associated types", unsafe: "`unsafe` items" });
      if (!this.at("fn", 1)) this.refuse({ const: "associated constants" });
      methods.push(this.function(preamble, needBodies));
    }
    requireDistinct(methods, "the function");
    return methods;
  }

  protected fields(): Field[] {
    const field = (): Field => {
      const head = this.declared("field", this.preamble());
      this.expect(":");
      return { ...head, type: this.type() };
    };
    const fields = this.list("{", "}", field, this.linesEndStatements);
    requireDistinct(fields, "the field");
    return fields;
  }

  private struct(preamble: Preamble): Item {
    const head = { ...this.declared("struct", preamble), generics: this.withWhereClause(this.generics()) };
    this.refuse({ "(": "tuple structs" });
    return { kind: "struct", ...head, fields: this.fields() };
  }

  private enum(preamble: Preamble): Item {
    const head = { ...this.declared("enum", preamble), generics: this.withWhereClause(this.generics()) };
    const variant = (): Variant => {
      const declared = this.declared("variant", this.preamble());
      this.refuse({ "=": "explicit discriminants" });
      return { ...declared, fields: this.variantFields().map((field) => ({ ...field, isPublic: true })) };
    };
    const variants = this.list("{", "}", variant, this.linesEndStatements);
    requireDistinct(variants, "the variant");
    if (variants.length === 0 || variants.length > 256)
      unsupported(head.span, "an enum with no variants, or more than 256");
    return { kind: "enum", ...head, variants };
  }

  protected positionalField(index: number): Field {
    const type = this.type();
    return { name: String(index), span: type.span, type, isPublic: true, attributes: [] };
  }

  protected trait(kind: TraitItem["kind"], preamble: Preamble): TraitItem {
    const head = this.declared(kind, preamble);
    const { params, bounds } = this.generics();
    const supertraits = this.bounds({ name: "Self", span: head.span });
    const generics = this.withWhereClause({ params, bounds: [...bounds, ...supertraits] });
    return { kind, ...head, generics, methods: this.methods(false) };
  }

  protected impl(preamble: Preamble, span: Span): ImplItem {
    const head = this.declared("impl", preamble, { name: "impl", span });
    const generics = this.generics();
    const first = this.type();
    const target = this.eat("for") ? this.type() : first;
    const trait =
      target === first ? undefined : first.kind === "path" ? first.path : fail(first.span, "expected a trait");
    return {
      kind: "impl",
      ...head,
      trait,
      target,
      generics: this.withWhereClause(generics),
      methods: this.methods(true),
    };
  }
}
