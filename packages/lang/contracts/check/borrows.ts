/** Checks Fe's `mut` and `ref`. Wherever a `mut T` appears it stands for its place, unless a `mut T` is asked for. */
import type { Expr, ExprOf } from "../syntax/ast.js";
import { nth, unsupported } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { addressOf, type Node, rootOf } from "./ir.js";
import { argsOf, builtin, contains, isBuiltin, type Type } from "./types.js";

/** The place that a node refers to, if it is a reference. */
export function followed(node: Node): Node {
  if (!isBuiltin(node.type, "mut")) return node;
  return followed({ kind: "referent", reference: node, type: nth(argsOf(node.type), 0), span: node.span });
}

export function borrowed(checker: BodyChecker, place: Node): Node {
  const { type, span } = place;
  if (addressOf(place)) unsupported(span, "a reference to `inner` outside a call's arguments");
  checker.requireMutable(place, true);
  const root = rootOf(place);
  const outlives = root.kind === "referent" || (root.kind === "local" && root.local.isReference);
  if (!outlives && contains(checker.returns, (part) => isBuiltin(part, "mut"))) {
    unsupported(span, "a reference to a local variable in a function that returns a reference");
  }
  return followed({ kind: "reference", place, type: builtin("mut", type), span });
}

export function checkBorrow(checker: BodyChecker, { mutable, place }: ExprOf<"borrow">, hint?: Type): Node {
  const node = checker.check(place, hint && isBuiltin(hint, "mut") ? argsOf(hint)[0] : hint);
  return mutable ? borrowed(checker, node) : node;
}

export function withoutBorrow(expr: Expr): Expr {
  return expr.kind === "borrow" ? expr.place : expr;
}

/** Whether Fe's patterns over this value would bind references. */
export function isBorrow({ isSway }: BodyChecker, node: Node): boolean {
  if (node.kind === "referent") return true;
  return !isSway && node.kind === "local" && node.local.mutable && !!node.local.isReference && !node.local.isEffect;
}
