import type { Expr } from "../syntax/ast.js";
import { fail, type Span, unsupported } from "../syntax/source.js";
import { borrowed, followed } from "./borrows.js";
import type { Bound, Scope } from "./declarations.js";
import { checkExpression } from "./expressions.js";
import { type Local, type Node, rootOf } from "./ir.js";
import type { Program } from "./program.js";
import { type Owner, requireStorageAccess } from "./purity.js";
import { solve, unmetBound, withImplied } from "./traits.js";
import {
  attempt,
  integer,
  isBuiltin,
  isOpen,
  length,
  type Param,
  requireSmall,
  resolve,
  show,
  type Type,
  UNIT,
  unify,
  type Variable,
} from "./types.js";

function reachesMap(place: Node): boolean {
  const isInner = place.kind === "field" || place.kind === "index";
  return isBuiltin(place.type, "StorageMap") || (isInner && reachesMap(place.base));
}

/** What is known while one body is checked: its variables, and the questions that wait for inference to end. */
export class BodyChecker {
  readonly scope: Scope;
  readonly assumed: readonly Bound[];
  readonly isSway: boolean;
  /** Innermost last. */
  readonly locals: Local[] = [];
  /** For a length inside a body, the variables of that body. */
  readonly outerLocals: readonly { name: string }[];
  /** The expressions that `.unwrap_or(0)` or `.unwrap_or(false)` follows. */
  readonly defaultsToZero = new Set<Span>();
  /** For `let copy = borrow`, each copy's borrow. In Fe the two would be one place. */
  readonly copiesOfBorrows = new Map<Local, Local>();
  loopDepth = 0;
  /** The width of a const generic. */
  bitsOf = ({ bits = 256 }: Param): number => bits;
  private readonly variables: { variable: Variable; span: Span }[] = [];
  private goals: { bound: Bound; span: Span }[] = [];
  private readonly lateChecks: (() => void)[] = [];

  constructor(
    readonly program: Program,
    scope: Scope,
    readonly returns: Type,
    readonly owner: Owner,
    /** Effects that the contract has, for a better message when a handler has not declared one. */
    readonly undeclared: readonly string[] = [],
  ) {
    this.outerLocals = scope.locals ?? [];
    this.scope = { ...scope, locals: this.locals, infer: (span, known) => this.fresh(span, known) };
    this.assumed = withImplied(program, scope.bounds);
    this.isSway = scope.module.language === "sw";
  }

  fresh(span: Span, known: Omit<Variable, "kind"> = {}): Type {
    const variable: Variable = { kind: "variable", ...known };
    this.variables.push({ variable, span });
    return variable;
  }

  declare(local: Local): Local {
    this.locals.push(local);
    return local;
  }

  inScope<T>(action: () => T): T {
    const count = this.locals.length;
    const result = action();
    this.locals.length = count;
    return result;
  }

  /** Runs `check` once every type is known. */
  later(check: () => void): void {
    this.lateChecks.push(check);
  }

  require(bound: Bound, span: Span): void {
    this.goals.push({ bound, span });
    // A trait's arguments may be outputs, such as a message's return type, which the code that follows needs.
    if (bound.args.length > 0) this.solveGoals();
  }

  private solveGoals(): void {
    // Solving one goal may infer a type that another waits for, so go round until none is solved.
    let count: number;
    do {
      count = this.goals.length;
      this.goals = this.goals.filter(({ bound, span }) => {
        const holds = solve(this.program, bound, this.assumed);
        return holds === false ? fail(span, unmetBound(bound)) : !holds;
      });
    } while (this.goals.length < count);
  }

  same(expected: Type, actual: Type, span: Span): void {
    if (!attempt(() => unify(expected, actual), true))
      fail(span, `expected \`${show(expected)}\`, found \`${show(actual)}\``);
  }

  /** `hint` is the type that the caller will demand, if it knows. */
  check(expr: Expr, hint?: Type): Node {
    const node = checkExpression(this, expr, hint);
    requireSmall(node.type, expr.span);
    const isWantedAsReference = hint && isBuiltin(hint, "mut") && node.kind === "local" && node.local.isReference;
    return isWantedAsReference ? borrowed(this, node) : followed(node);
  }

  expect(expr: Expr, type: Type): Node {
    return this.coerce(this.check(expr, type), type);
  }

  /** An expression that never ends may stand for any type. */
  coerce(node: Node, type: Type): Node {
    if (isBuiltin(node.type, "never")) return { kind: "block", statements: [node], type, span: node.span };
    if (node.kind === "referent" && (isBuiltin(type, "mut") || isOpen(type))) return this.coerce(node.reference, type);
    this.same(type, node.type, node.kind === "block" ? (node.tail ?? node).span : node.span);
    return node;
  }

  private settle(type: Type): void {
    const variable = resolve(type);
    if (variable.kind !== "variable") return;
    if (variable.isInteger) unify(variable, integer(this.isSway ? 64 : 256));
    else if (variable.leastLength !== undefined) unify(variable, length(variable.leastLength));
  }

  /** A node's type, for a use that cannot wait for inference. */
  known({ type, span }: Node): Type {
    if (resolve(type).kind === "variable") this.solveGoals();
    this.settle(type);
    return resolve(type).kind === "variable"
      ? fail(span, "the type of this value must be known here; annotate it")
      : resolve(type);
  }

  /** Demands the right to change `place`. With `allowTemporary`, a value that no variable holds passes too. */
  requireMutable(place: Node, allowTemporary = false): void {
    const root = rootOf(place);
    if (root.kind === "referent") return;
    if (root.kind === "storage") requireStorageAccess(this.owner, "write", place.span);
    else if (root.kind !== "local") {
      if (!allowTemporary || root.kind === "constant") fail(place.span, "only a variable or storage can be changed");
    } else if (root.local.isPartOfBorrow && !reachesMap(place)) {
      unsupported(place.span, "changes through a pattern over a `mut` borrow", "assign the whole value");
    } else if (!root.local.mutable) {
      const { name, isEffect } = root.local;
      const selfAdvice = this.isSway ? "take `ref mut self`" : "take `mut self`";
      const advice = isEffect ? "mark it `mut` in `uses`" : name === "self" ? selfAdvice : "declare it `mut`";
      fail(place.span, `cannot change \`${name}\`, which is immutable; ${advice}`);
    } else this.warnOfStaleCopy(root.local, place.span);
  }

  private warnOfStaleCopy(borrow: Local, span: Span): void {
    const copy = this.locals.find((local) => this.copiesOfBorrows.get(local) === borrow);
    if (!copy) return;
    this.copiesOfBorrows.delete(copy);
    const advice = `write \`let ${copy.name}: ${show(copy.type)} = ${borrow.name}\``;
    this.program.warnOfDivergence(
      span,
      `\`${copy.name}\` keeps its value here, but in Fe it refers to \`${borrow.name}\`; ${advice}`,
    );
  }

  /** Checks a whole body, and ends inference. */
  body(expr: Expr): Node {
    // Fe has no `;`, so a function that returns nothing drops the value of its last line.
    const dropped = !this.isSway && this.returns === UNIT && expr.kind === "block" && expr.tail;
    const body: Expr = dropped ? { ...expr, statements: [...expr.statements, dropped], tail: undefined } : expr;
    const node = this.expect(body, this.returns);
    this.solveGoals();
    for (const { variable } of this.variables) this.settle(variable);
    this.solveGoals();
    const open = this.variables.find(({ variable }) => resolve(variable).kind === "variable") ?? this.goals[0];
    if (open) fail(open.span, "cannot infer a type here; annotate it");
    for (const { variable, span } of this.variables) requireSmall(variable, span);
    for (const check of this.lateChecks) check();
    return node;
  }
}
