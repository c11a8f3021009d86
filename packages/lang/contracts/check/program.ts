import {
  type ConstItem,
  type Expr,
  type FunctionItem,
  type ImplItem,
  type Item,
  isTest,
  type TraitItem,
  type TypeNode,
} from "../syntax/ast.js";
import { CompileError, diagnostic, fail, nth, type Span, unsupported } from "../syntax/source.js";
import { BodyChecker } from "./body-checker.js";
import { Declarations, memoized, type Scope, type Signature } from "./declarations.js";
import type { Body } from "./ir.js";
import type { Modules } from "./modules.js";
import { warnOfIdleLogging } from "./panic.js";
import { purityOf } from "./purity.js";
import { Shapes } from "./shape.js";
import { implFor, impliedBounds, isMarkerImpl, solve, unmetBound, withImplied } from "./traits.js";
import {
  applied,
  contains,
  type Param,
  permanently,
  type Substitution,
  scalarOf,
  show,
  substitute,
  substitution,
  type Type,
  unifyAll,
} from "./types.js";

const MAX_LENGTH = 2n ** 32n;

/** A root file with all that it imports, and every question that the later stages ask about it. */
export class Program extends Declarations {
  readonly warnings: string[] = [];
  readonly divergences: string[] = [];
  /** The functions in which a `panic` has been seen. */
  readonly panicking = new Set<FunctionItem>();
  /** Whether the program tells an entry of a map that holds zero from one that was never set. */
  probesEntries = false;
  readonly shapes: Shapes = new Shapes(this);

  constructor(
    modules: Modules,
    /** Types depend on constants, as in `[u8; N + 1]`, so checking needs a later stage to run code. */
    private readonly evaluator: (program: Program, constant: Body) => bigint[],
  ) {
    super(modules);
  }

  /** The words of a constant's value. */
  evaluate(constant: Body): bigint[] {
    return this.evaluator(this, constant);
  }

  /** A function of the library that the checker calls on a program's behalf. */
  libraryFunction(name: string): FunctionItem {
    const item = this.modules.std?.items.find((own) => own.name === name);
    if (item?.kind !== "function") throw new Error(`Compiler fault: the library lacks ${name}`);
    return item;
  }

  warn(span: Span, message: string): void {
    this.warnings.push(diagnostic(span, message));
  }

  warnOfDivergence(span: Span, message: string): void {
    this.warn(span, message);
    this.divergences.push(diagnostic(span, message));
  }

  readonly bodyOf = memoized((item: FunctionItem): Body => {
    try {
      return this.checkBody(item);
    } catch (error) {
      const narrow = this.scopeOf(item).params.find(({ bits }) => bits === 64);
      if (!(error instanceof CompileError) || narrow === undefined) throw error;
      return this.checkWidened(item, narrow, error);
    }
  });

  /** Programs for the first release use Fe's `const N: u64` as a `u256`, so that gets a warning and no error. */
  private checkWidened(item: FunctionItem, { name }: Param, error: CompileError): Body {
    try {
      const body = this.checkBody(item, 256);
      this.warnOfDivergence(error.span, `\`${name}\` is a \`u64\`, so Fe refuses this; write \`${name} as u256\``);
      return body;
    } catch (second) {
      throw second instanceof CompileError ? error : second;
    }
  }

  private checkBody(item: FunctionItem, constantBits?: number): Body {
    const { params, effects, returns } = this.signatureOf(item);
    const checker = new BodyChecker(this, this.scopeOf(item), returns, item);
    if (constantBits) checker.bitsOf = () => constantBits;
    const locals = [
      ...params.map(({ name, type, mode }) => ({
        name,
        type,
        mutable: mode !== "view",
        isReference: mode === "borrow",
      })),
      ...effects.map(({ name, type, mutable }) => ({ name, type, mutable, isReference: true, isEffect: true })),
    ];
    for (const local of locals) checker.declare(local);
    return { params: locals, returns, node: checker.body(item.body ?? fail(item.span, "this function has no body")) };
  }

  /** An expression that is evaluated while compiling. */
  constantBody(value: Expr, scope: Scope, type?: Type): Body {
    const returns = type ?? { kind: "variable" };
    const checker = new BodyChecker(this, { ...scope, params: [] }, returns, "constant");
    return { params: [], returns, node: permanently(() => checker.body(value)) };
  }

  readonly constantOf = memoized((item: ConstItem): Body => {
    const scope = this.moduleScope(item);
    return this.constantBody(item.value, scope, item.type && this.type(item.type, scope));
  });

  readonly wordsOf = memoized((item: ConstItem): bigint[] => this.evaluate(this.constantOf(item)));

  protected constantLength(node: TypeNode, scope: Scope): bigint {
    const expr =
      node.kind === "constant" ? node.value : node.kind === "path" ? node : fail(node.span, "expected a length");
    let value = expr.kind === "number" ? expr.value : undefined;
    if (value === undefined) {
      const body = this.constantBody(expr, scope, { kind: "variable", isInteger: true });
      if (scalarOf(body.returns)?.signed) fail(node.span, "a length is an unsigned integer");
      value = nth(this.evaluate(body), 0);
    }
    return value <= MAX_LENGTH ? value : fail(node.span, "a length may be at most 2^32");
  }

  /** Checks every item of the program's own files, used or not. The library is checked as far as it is used. */
  checkAll(includeLibrary = false): void {
    if (!this.modules.std || !this.modules.shared)
      throw new Error("The compiler's library is missing from this package");
    // Imports go first, since they load the files whose impls the bodies need. The list grows as they do.
    for (const module of this.modules.all) for (const item of module.items) this.modules.follow(item);
    for (const module of this.modules.all) {
      if (!includeLibrary && module.source.isLibrary) continue;
      for (const item of module.items) if (!isTest(item)) this.checkItem(item);
    }
  }

  private checkItem(item: Item): void {
    if (item.kind === "const") this.wordsOf(item);
    if (item.kind === "alias") this.type(item.type, this.scopeOf(item));
    if (item.kind === "function") {
      this.signatureOf(item);
      if (item.body) this.bodyOf(item);
      warnOfIdleLogging(this, item);
    }
    if (item.kind === "struct" || item.kind === "enum") {
      const type = applied(item, this.paramsOf(item));
      for (const index of item.kind === "enum" ? item.variants.keys() : [undefined]) this.fieldsOf(type, index);
      if (item.generics.params.length === 0) this.shapes.of(type, item.span);
    }
    if (item.kind === "impl" && !isMarkerImpl(this, item)) this.checkImpl(item);
    if ("methods" in item) for (const method of item.methods) this.checkItem(method);
  }

  private checkImpl(impl: ImplItem): void {
    const { params, bounds, self } = this.scopeOf(impl);
    const bound = this.traitOf(impl);
    const header = this.headerOf(impl);
    const loose = params.find((param) => !header.some((type) => contains(type, (part) => part === param)));
    if (loose) fail(impl.span, `\`${loose.name}\` does not appear in the type or trait of this impl`);
    if (!bound || !self) return;
    if (bound.trait.span.source.isLibrary && bound.trait.name === "Integer") {
      unsupported(impl.span, "implementing the traits of integers for other types");
    }
    const isOperator = bound.trait.span.source.isLibrary && bound.trait.methods.length > 0;
    if (isOperator && scalarOf(self) && !impl.span.source.isLibrary) {
      fail(impl.span, `\`${bound.trait.name}\` cannot be implemented for the built-in \`${show(self)}\``);
    }
    this.checkConformance(impl, bound.trait, header);
    if (params.length === 0) implFor(this, bound, impl.span);
    const unmet = impliedBounds(this, bound).find((implied) => !solve(this, implied, withImplied(this, bounds)));
    if (unmet) fail(impl.span, unmetBound(unmet));
  }

  /** Demands that an impl have a trait's functions, and only those, with the same signatures. */
  checkConformance(impl: ImplItem, trait: TraitItem, header: readonly Type[]): void {
    const missing = trait.methods.find(
      ({ name, body }) => !body && !impl.methods.some((method) => method.name === name),
    );
    if (missing) fail(impl.span, `this impl lacks \`${missing.name}\` of \`${trait.name}\``);
    for (const method of impl.methods) {
      const declared = trait.methods.find(({ name }) => name === method.name);
      if (!declared) fail(method.span, `\`${trait.name}\` has no function \`${method.name}\``);
      const own = this.paramsOf(method).slice(this.paramsOf(impl).length);
      const expected = this.signatureOf(declared);
      const isSame =
        own.length === declared.generics.params.length &&
        purityOf(method) === purityOf(declared) &&
        sameSignature(this.signatureOf(method), expected, substitution(this.paramsOf(declared), [...header, ...own]));
      if (isSame) continue;
      const params = expected.params.map(({ name, type }) => `${name}: ${show(type)}`).join(", ");
      const signature = `fn ${method.name}(${params}) -> ${show(expected.returns)}`;
      fail(
        method.span,
        `this must match \`${signature}\` of \`${trait.name}\` in its types, mutability, effects and storage access`,
      );
    }
  }
}

function sameSignature(actual: Signature, declared: Signature, args: Substitution): boolean {
  const types = ({ params, effects, returns }: Signature) =>
    [...params, ...effects, { type: returns }].map(({ type }) => type);
  const passing = ({ params, effects }: Signature) =>
    `${params.map(({ name, mode }) => [name === "self", mode === "borrow"])}|${effects.map(({ mutable }) => mutable)}`;
  return (
    passing(actual) === passing(declared) &&
    unifyAll(
      types(actual),
      types(declared).map((type) => substitute(type, args)),
    )
  );
}
