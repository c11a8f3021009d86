import {
  type Argument,
  type Attribute,
  assertion,
  type ContractItem,
  type Effect,
  type Expr,
  type Field,
  type Handler,
  type Item,
  NO_GENERICS,
  type Parameter,
  type Path,
  type StructItem,
  type TypeNode,
} from "../syntax/ast.js";
import { COMMON_LEVELS } from "../syntax/expression-parser.js";
import { ItemParser, type Preamble } from "../syntax/item-parser.js";
import { stringText, type Token } from "../syntax/lexer.js";
import { CompileError, fail, nth, requireDistinct, unsupported } from "../syntax/source.js";

const SCALAR_TYPE = /^([ui](\d+|size)|bool)$/;
const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  0: "\0",
  '"': '"',
  "'": "'",
  "\\": "\\",
};

/** Older Fe had a contract's functions inside it. */
function todaysForm(contract: string, name: string): string {
  const variant = name.replace(/(?:^|_+)(.?)/g, (_, first: string) => first.toUpperCase());
  return `that is older Fe. Today a function is a message and a handler:

    msg ${contract}Msg {
        #[selector = sol("${name}(uint256)")]
        ${variant} { value: u256 },
    }
    contract ${contract} uses (ctx: Ctx) {
        mut values: Map<Address, u256>
        recv ${contract}Msg {
            ${variant} { value } uses (ctx, mut values) { values[ctx.caller()] = value }
        }
    }
`;
}

/** Fe, as written in https://github.com/argotorg/fe. */
export class FeParser extends ItemParser {
  protected readonly linesEndStatements = true;
  protected readonly levels = [...COMMON_LEVELS, "* / %", "**"];
  protected readonly knownAttributes = {
    struct: ["event", "error"],
    field: ["indexed"],
    message: ["selector"],
    handler: ["payable", "arithmetic"],
    function: ["arithmetic"],
    module: ["arithmetic"],
  };
  protected readonly keepsTests = true;
  /** What `#[arithmetic]` says for the enclosing module. */
  private moduleWraps = false;
  /** Positions of `<` that turned out to compare. Without it, nested guesses would take exponential time. */
  private readonly comparisons = new Set<number>();

  override file(): Item[] {
    this.innerAttributes();
    return super.file();
  }

  private setArithmetic(attributes: readonly Attribute[]): void {
    const found = attributes.find(({ name }) => name === "arithmetic");
    const mode = found?.args.map(({ name }) => name).join();
    if (found && mode !== "checked" && mode !== "unchecked")
      fail(found.span, "`arithmetic` takes `checked` or `unchecked`");
    this.wraps = found ? mode === "unchecked" : this.moduleWraps;
  }

  /** Reads the `#![...]` that start a module, whose arithmetic is otherwise that of its own attributes. */
  private innerAttributes(): void {
    this.moduleWraps = this.wraps;
    while (this.at("#") && this.at("!", 1)) {
      const span = this.next();
      this.next();
      const attributes = this.list("[", "]", () => this.attribute());
      this.declared("module", { attributes, isPublic: false }, { name: "", span });
      this.setArithmetic(attributes);
      this.moduleWraps = this.wraps;
    }
  }

  protected override preamble(): Preamble {
    const preamble = super.preamble();
    this.setArithmetic(preamble.attributes);
    return preamble;
  }

  /** Nothing may change while a `ref` to it is in use, so a `ref T` is held as a `T`. */
  protected override type(): TypeNode {
    const first = this.peek();
    this.eat("ref");
    if (!this.eat("mut")) return super.type();
    return { kind: "builtin", name: "mut", args: [super.type()], span: this.since(first) };
  }

  /** Fe has no turbofish: `f<T>(x)` is told from a comparison by what follows the `>`. */
  protected expressionTypeArguments(): TypeNode[] {
    if (this.at("::") && this.at("<", 1)) return this.next() && this.typeArguments();
    const { position, depth, context } = this;
    if (!this.at("<") || this.peek().start !== this.peek(-1).end || this.comparisons.has(position)) return [];
    try {
      const args = this.typeArguments();
      if (this.at("(") || this.at("::") || (this.at("{") && context !== "condition")) return args;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
    }
    this.comparisons.add(position);
    Object.assign(this, { position, depth, context });
    return [];
  }

  protected argument(): Argument {
    const label = this.atName() && this.at(":", 1) ? this.name() : undefined;
    if (label) this.next();
    return { label, value: this.expression() };
  }

  protected stringValue(token: Token): string {
    const decoded = (whole: string, letter: string) => ESCAPES[letter] ?? unsupported(token, `the escape \`${whole}\``);
    return stringText(token).replace(/\\(.)/gu, decoded);
  }

  protected ownExpression(): Expr | undefined {
    const span = this.peek();
    if (this.at("var") && this.atName(1) && !this.peek(1).startsLine)
      unsupported(span, "`var`, which is newer Fe", "write `let mut`");
    if (this.at("assert") && this.at("!", 1) && this.at("(", 2)) {
      this.position += 2;
      return assertion(this.arguments(), this.since(span));
    }
    if (this.eat("mut") || this.eat("ref")) {
      return { kind: "borrow", mutable: span.text === "mut", place: this.unary(), span: this.since(span) };
    }
    if (!this.at("with") || !this.at("(", 1)) return undefined;
    this.next();
    const provision = () => {
      this.deepen();
      const value = this.expression();
      const isKeyed = value.kind === "assign" && !value.operator && value.target.kind === "path";
      return isKeyed ? { type: value.target as TypeNode, provider: value.value } : { provider: value };
    };
    return this.within("brackets", () => this.list("(", ")", provision)).reduceRight(
      (body, provided): Expr => ({ kind: "with", ...provided, body, span }),
      this.block(),
    );
  }

  protected parameter(): Parameter {
    const isMutable = this.eat("mut");
    const isOwnedSelf = this.at("self", 1) && this.at("own");
    if (isOwnedSelf || (this.at("self", 1) && this.at("ref"))) this.next();
    const label = this.name();
    if (label.name === "self") {
      this.refuse({ ":": "a type on `self`" });
      return { ...label, type: this.selfType(label.span), mode: !isMutable ? "view" : isOwnedSelf ? "copy" : "borrow" };
    }
    const name = this.at(":") ? label : this.name();
    this.expect(":");
    const passing = ["mut", "own", "ref"].find((word) => this.eat(word));
    const type = this.type();
    if (isMutable && !passing && !(type.kind === "path" && SCALAR_TYPE.test(nth(type.path, 0).name))) {
      fail(
        name.span,
        `write \`${name.name}: mut T\` to change the caller's value, or \`mut ${name.name}: own T\` for a copy`,
      );
    }
    const mode = passing === "mut" ? "borrow" : isMutable ? "copy" : "view";
    return { ...name, label: label.name === "_" ? undefined : label.name, type, mode };
  }

  protected effects(): Effect[] {
    if (!this.eat("uses")) return [];
    const effect = (): Effect => {
      const mutable = this.eat("mut");
      const name = this.name();
      this.refuse({ "<": "effects without a name", "::": "effects without a name" });
      return this.eat(":") ? { ...name, mutable: this.eat("mut") || mutable, type: this.type() } : { ...name, mutable };
    };
    const effects = this.at("(") ? this.list("(", ")", effect) : [effect()];
    requireDistinct(effects, "the effect");
    return effects;
  }

  protected variantFields(): Field[] {
    let index = 0;
    return this.at("{") ? this.fields() : this.at("(") ? this.list("(", ")", () => this.positionalField(index++)) : [];
  }

  protected ownItems(preamble: Preamble): Item[] | undefined {
    if (this.eat("contract")) return [this.contract(preamble)];
    if (this.eat("msg")) {
      return [
        { kind: "msg", ...this.declared("msg", preamble), items: this.list("{", "}", () => this.message(), true) },
      ];
    }
    if (this.eat("mod")) {
      const head = this.declared("module", preamble);
      const items: Item[] = [];
      this.expect("{");
      const { moduleWraps } = this;
      this.innerAttributes();
      while (!this.eat("}")) items.push(...this.nested(() => this.item()));
      this.moduleWraps = moduleWraps;
      return [{ kind: "module", ...head, items }];
    }
    if (!this.at("extern")) return undefined;
    if (!this.next().source.isLibrary) unsupported(this.peek(-1), "`extern` blocks");
    return this.methods(false).map((intrinsic) => ({ ...intrinsic, isPublic: true }));
  }

  private message(): StructItem {
    const head = this.declared("message", this.preamble());
    const fields = this.at("{") ? this.fields().map((field) => ({ ...field, isPublic: true })) : [];
    const message = { returns: this.eat("->") ? this.type() : undefined };
    return { kind: "struct", ...head, isPublic: true, generics: NO_GENERICS, fields, message };
  }

  private contract(preamble: Preamble): ContractItem {
    const head = { ...this.declared("contract", preamble), effects: this.effects() };
    const fields: ContractItem["fields"][number][] = [];
    const receivers: ContractItem["receivers"][number][] = [];
    let init: Handler | undefined;
    this.expect("{");
    while (!this.eat("}")) {
      const member = this.preamble();
      if (this.at("fn"))
        unsupported(this.peek(), "functions inside a contract", todaysForm(head.name, this.peek(1).text));
      if (this.at("init") && this.at("(", 1)) {
        if (init) fail(this.peek(), "a contract has one `init`");
        init = {
          ...this.declared("handler", member),
          params: this.parameters(),
          effects: this.effects(),
          body: this.block(),
        };
      } else if (this.at("recv") && !this.at(":", 1)) {
        this.declared("recv block", member);
        const group = this.at("{") ? undefined : this.typePath();
        receivers.push({ group, arms: this.list("{", "}", () => this.arm(group), true) });
      } else {
        const mutable = this.eat("mut");
        const field = this.declared("contract field", member);
        this.expect(":");
        fields.push({ ...field, mutable, type: this.type() });
        this.eat(",");
      }
    }
    requireDistinct([...head.effects, ...fields], "the field or effect");
    return { kind: "contract", ...head, fields, init, receivers };
  }

  private arm(group: Path = []): Handler {
    const preamble = this.preamble();
    const first = this.peek();
    const own = this.eat("_") ? undefined : this.path(() => []);
    const head = this.declared("handler", preamble, own?.at(-1) ?? { name: "_", span: first });
    const fields = own && this.atFieldPatterns() ? this.fieldPatterns() : { fields: [], hasRest: false };
    const path = own?.length === 1 ? [...group, ...own] : own;
    const pattern = path && ({ kind: "record", path, ...fields, span: this.since(first) } as const);
    const returns = this.eat("->") ? this.type() : undefined;
    return { ...head, pattern, params: [], returns, effects: this.effects(), body: this.block() };
  }

  /** An arm's first braces hold its fields only if a body is still to come. */
  private atFieldPatterns(): boolean {
    if (!this.at("{")) return false;
    let ahead = 1;
    for (let open = 1; open > 0 && this.peek(ahead).kind !== "end"; ahead++) {
      open += Number(this.at("{", ahead)) - Number(this.at("}", ahead));
    }
    return ["{", "->", "uses"].includes(this.peek(ahead).text);
  }
}
