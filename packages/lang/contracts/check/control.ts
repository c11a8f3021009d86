/** Checks blocks, branches and loops. */
import type { Expr, ExprOf, PatternNode } from "../syntax/ast.js";
import { fail, nth } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { followed, isBorrow, withoutBorrow } from "./borrows.js";
import { requireExhaustive } from "./exhaustiveness.js";
import { addressOf, type Node, type Pattern, rootOf } from "./ir.js";
import { checkPattern } from "./patterns.js";
import { argsOf, BOOL, isBuiltin, NEVER, show, type Type, UNIT } from "./types.js";

/** As a hint, says that the value is not used, so that branches need not agree on a type. */
const DISCARDED: Type = { kind: "variable" };

function diverges(node: Node): boolean {
  return isBuiltin(node.type, "never");
}

function checkStatement(checker: BodyChecker, expr: Expr): Node {
  const isBranching = expr.kind === "if" || expr.kind === "match" || expr.kind === "block";
  return isBranching ? checkControl(checker, expr, DISCARDED) : checker.check(expr);
}

function checkBranch(checker: BodyChecker, expr: Expr, result: Type): Node {
  if (result === DISCARDED) return checkStatement(checker, expr);
  const node = checker.check(expr, result);
  return diverges(node) ? node : checker.coerce(node, result);
}

function typeOfBranches(branches: readonly Node[], result: Type): Type {
  return branches.every(diverges) ? NEVER : result === DISCARDED ? UNIT : result;
}

function checkLoopBody(checker: BodyChecker, body: Expr): Node {
  checker.loopDepth++;
  const node = checkStatement(checker, body);
  checker.loopDepth--;
  return node;
}

export function checkIrrefutable(checker: BodyChecker, node: PatternNode, type: Type, isBorrow = false): Pattern {
  const pattern = checkPattern(checker, node, { type, isBorrow });
  checker.later(() => requireExhaustive(checker.program, [pattern], type, node.span, "this pattern"));
  return pattern;
}

function checkBlock(checker: BodyChecker, expr: ExprOf<"block">, hint?: Type): Node {
  const last = hint === DISCARDED ? undefined : expr.tail;
  const discarded = expr.tail && !last ? [...expr.statements, expr.tail] : expr.statements;
  const statements = discarded.map((statement) => checkStatement(checker, statement));
  const value = last && checker.check(last, hint);
  const tail = value?.kind === "referent" ? value.reference : value;
  return {
    kind: "block",
    statements,
    tail,
    type: tail?.type ?? (statements.some(diverges) ? NEVER : UNIT),
    span: expr.span,
  };
}

function checkFor(checker: BodyChecker, expr: ExprOf<"for">): Node {
  const counter = expr.until && checker.fresh(expr.span, { isInteger: true });
  const from = counter ? checker.expect(expr.from, counter) : checker.check(expr.from);
  const until = expr.until && checker.expect(expr.until, from.type);
  if (!until && !isBuiltin(checker.known(from), "array")) {
    fail(from.span, `\`for\` takes a range or an array, not \`${show(from.type)}\``);
  }
  const pattern = checkIrrefutable(checker, expr.pattern, counter ?? nth(argsOf(from.type), 0));
  return { kind: "for", pattern, from, until, body: checkLoopBody(checker, expr.body), type: UNIT, span: expr.span };
}

function checkAnnotated(checker: BodyChecker, value: Expr, { type }: ExprOf<"let" | "with">): Node {
  return type ? checker.expect(value, checker.program.type(type, checker.scope)) : checker.check(value);
}

function checkLet(checker: BodyChecker, expr: ExprOf<"let">): Node {
  const { pattern: node, span } = expr;
  const annotated = checkAnnotated(checker, expr.value, expr);
  const value = followed(annotated);
  const { type } = value;
  const isMutBorrow = value.kind === "referent" && (!expr.type || value !== annotated);
  const isRefBorrow = expr.value.kind === "borrow" && !expr.value.mutable;
  if (node.kind === "binding" && node.name !== "_" && (isMutBorrow || (isRefBorrow && !node.mutable))) {
    if (node.mutable) fail(node.span, "a reference is not declared `mut`; to copy its value, give the variable a type");
    const local = checker.declare({ name: node.name, type, mutable: isMutBorrow, isReference: true });
    return { kind: "alias", local, place: value, type: UNIT, span };
  }
  const pattern: Pattern =
    expr.isConst && node.kind === "binding"
      ? { kind: "any", local: checker.declare({ name: node.name, type, mutable: node.mutable, constant: value }) }
      : checkIrrefutable(checker, node, type, node.kind === "record" && isBorrow(checker, value));
  const copy = node.kind === "binding" && !expr.type && pattern.kind === "any" && pattern.local;
  if (copy && value.kind === "local" && isBorrow(checker, value)) checker.copiesOfBorrows.set(copy, value.local);
  return { kind: "let", pattern, value, type: UNIT, span };
}

function checkWith(checker: BodyChecker, expr: ExprOf<"with">, hint?: Type): Node {
  const place = checkAnnotated(checker, withoutBorrow(expr.provider), expr);
  const root = rootOf(place);
  const mutable = root.kind === "local" ? root.local.mutable : root.kind !== "constant" && !addressOf(root);
  const given = { by: expr.span, name: place.kind === "local" ? place.local.name : undefined };
  const local = checker.declare({ name: "", type: place.type, mutable, isReference: true, isEffect: true, given });
  const tail = checker.check(expr.body, hint);
  const alias: Node = { kind: "alias", local, place, type: UNIT, span: expr.span };
  return { kind: "block", statements: [alias], tail, type: tail.type, span: expr.span };
}

export function checkControl(checker: BodyChecker, expr: Expr, hint?: Type): Node {
  const { span } = expr;
  const result = hint ?? { kind: "variable" };
  switch (expr.kind) {
    case "block":
      return checker.inScope(() => checkBlock(checker, expr, hint));
    case "for":
      return checker.inScope(() => checkFor(checker, expr));
    case "with":
      return checker.inScope(() => checkWith(checker, expr, hint));
    case "let":
      return checkLet(checker, expr);
    case "if": {
      const condition = checker.expect(expr.condition, BOOL);
      const whenTrue = checkBranch(checker, expr.whenTrue, expr.whenFalse ? result : DISCARDED);
      const whenFalse = expr.whenFalse && checkBranch(checker, expr.whenFalse, result);
      const type = whenFalse ? typeOfBranches([whenTrue, whenFalse], result) : UNIT;
      return { kind: "if", condition, whenTrue, whenFalse, type, span };
    }
    case "match": {
      const subject = checker.check(expr.subject);
      const arms = expr.arms.map(({ pattern, body }) =>
        checker.inScope(() => ({
          pattern: checkPattern(checker, pattern, {
            type: subject.type,
            isRefutable: true,
            isBorrow: isBorrow(checker, subject),
          }),
          body: checkBranch(checker, body, result),
        })),
      );
      const patterns = arms.map((arm) => arm.pattern);
      checker.later(() => requireExhaustive(checker.program, patterns, subject.type, span, "this `match`"));
      return {
        kind: "match",
        subject,
        arms,
        type: typeOfBranches(
          arms.map((arm) => arm.body),
          result,
        ),
        span,
      };
    }
    case "while": {
      const { loopDepth } = checker;
      checker.loopDepth = 0;
      const condition = checker.expect(expr.condition, BOOL);
      checker.loopDepth = loopDepth;
      return { kind: "while", condition, body: checkLoopBody(checker, expr.body), type: UNIT, span };
    }
    case "return": {
      const value = checker.expect(expr.value ?? { kind: "tuple", items: [], span }, checker.returns);
      return { kind: "return", value, type: NEVER, span };
    }
    case "break":
    case "continue":
      if (checker.loopDepth === 0) fail(span, `\`${expr.kind}\` is outside the body of a loop`);
      return { kind: expr.kind, type: NEVER, span };
    case "assert": {
      const condition = checker.expect(expr.condition, BOOL);
      const message = expr.message && checker.check(expr.message);
      if (message && !isBuiltin(checker.known(message), "String"))
        fail(message.span, "the message of `assert` is a string");
      return { kind: "assert", condition, message, type: UNIT, span };
    }
    default:
      throw new Error(`Compiler fault: unchecked ${expr.kind}`);
  }
}
