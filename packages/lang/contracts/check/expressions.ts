/** Checks the expressions that build values and reach into them. */
import { didYouMean } from "../../../support/index.js";
import type { EnumItem, Expr, ExprOf, FieldValue, Named } from "../syntax/ast.js";
import { fail, nth, requireDistinct, type Span, unsupported } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { checkBorrow } from "./borrows.js";
import { checkCall, checkMethodCall } from "./calls.js";
import { checkCaller } from "./contract-calls.js";
import { checkControl } from "./control.js";
import { isCapability, type Resolved } from "./declarations.js";
import { inOrder, localNode, type Node } from "./ir.js";
import { refuseIfMissingFromStd } from "./modules.js";
import { checkAssignment, checkBinary, checkCast, checkUnary, integerLiteral } from "./operators.js";
import { checkPanic } from "./panic.js";
import { checkStorageField } from "./storage.js";
import { substituteBound } from "./traits.js";
import {
  ADDRESS,
  applied,
  argsOf,
  attempt,
  BOOL,
  builtin,
  headOf,
  integer,
  isBuiltin,
  isInteger,
  isOpen,
  isScalar,
  length,
  scalarOf,
  show,
  substitution,
  type Type,
  U256,
  UNIT,
  unify,
} from "./types.js";

/** What a path can build: a struct, or one variant of an enum. */
export interface Constructor {
  readonly type: Type;
  readonly variant?: number;
}

export function checkExpression(checker: BodyChecker, expr: Expr, hint?: Type): Node {
  const { span } = expr;
  switch (expr.kind) {
    case "number":
      return integerLiteral(checker, expr, expr.value, span);
    case "bool":
      return { kind: "literal", value: BigInt(expr.value), type: BOOL, span };
    case "string": {
      const bytes = new TextEncoder().encode(expr.value);
      const capacity = checker.isSway
        ? length(bytes.length)
        : checker.fresh(span, { leastLength: BigInt(bytes.length) });
      const node: Node = { kind: "string", bytes, type: builtin(checker.isSway ? "str" : "String", capacity), span };
      checker.later(() => requireCapacity(bytes, Number(show(capacity)), span));
      return node;
    }
    case "path":
      return checkPath(checker, expr, false);
    case "storage":
      return checkStorageField(checker, expr);
    case "unary":
      return checkUnary(checker, expr, hint);
    case "binary":
      return checkBinary(checker, expr, hint);
    case "borrow":
      return checkBorrow(checker, expr, hint);
    case "caller":
      return checkCaller(checker, expr);
    case "cast":
      return checkCast(checker, expr);
    case "assign":
      return checkAssignment(checker, expr);
    case "call":
      return checkCall(checker, expr, hint);
    case "method":
      return checkMethodCall(checker, expr, hint);
    case "field":
      return checkField(checker, expr);
    case "index":
      return checkIndex(checker, checker.check(expr.base), expr.index, span);
    case "record":
      return checkRecord(checker, expr, hint);
    case "tuple": {
      const hints = hint && isBuiltin(hint, "tuple") ? argsOf(hint) : [];
      const items = expr.items.map((item, index) => checker.expect(item, hints[index] ?? checker.fresh(item.span)));
      return {
        kind: "aggregate",
        parts: inOrder(items),
        type: builtin("tuple", ...items.map(({ type }) => type)),
        span,
      };
    }
    case "array":
    case "repeat": {
      const item = (hint && isBuiltin(hint, "array") && argsOf(hint)[0]) || checker.fresh(span);
      if (expr.kind === "repeat") {
        const type = builtin("array", item, checker.program.length(expr.length, checker.scope));
        return { kind: "repeat", item: checker.expect(expr.item, item), type, span };
      }
      const parts = inOrder(expr.items.map((value) => checker.expect(value, item)));
      return { kind: "aggregate", parts, type: builtin("array", item, length(parts.length)), span };
    }
    case "panic":
      return checkPanic(checker, expr);
    default:
      return checkControl(checker, expr, hint);
  }
}

/** A generic capacity is NaN here, and is checked again once it is known. */
export function requireCapacity(bytes: Uint8Array, capacity: number, span: Span): void {
  if (bytes.length > capacity) fail(span, `${bytes.length} bytes do not fit in \`String<${capacity}>\``);
}

function variantNamed({ variants }: EnumItem, name: string): number | undefined {
  const index = variants.findIndex((variant) => variant.name === name);
  return index === -1 ? undefined : index;
}

/** The struct or variant that a path names, if it names one. */
export function constructorOf(
  checker: BodyChecker,
  { type: named, entity, segment, rest }: Resolved,
  hint?: Type,
): Constructor | undefined {
  const { program, scope } = checker;
  const isVariant = entity?.kind === "variant" && rest.length === 0;
  const type = isVariant
    ? applied(entity.owner, program.typeArguments(segment, entity.owner.generics.params, scope))
    : named;
  const head = type && headOf(type);
  if (!type || (head?.kind !== "struct" && head?.kind !== "enum")) return undefined;
  const member = head.kind === "enum" && rest.length === 1 ? variantNamed(head, nth(rest, 0).name) : undefined;
  const variant = isVariant ? entity.index : member;
  if (variant === undefined && (head.kind === "enum" || rest.length > 0)) return undefined;
  if (isCapability(type)) fail(segment.span, `\`${head.name}\` is an effect; declare it in \`uses\``);
  if (hint) attempt(() => unify(hint, type), true);
  const { params, bounds } = program.scopeOf(head);
  for (const bound of bounds) checker.require(substituteBound(bound, substitution(params, argsOf(type))), segment.span);
  return { type, variant };
}

export function checkPath(checker: BodyChecker, { path, span }: ExprOf<"path">, isReceiver: boolean): Node {
  const { name, args } = nth(path, 0);
  const { program, scope } = checker;
  if (path.length === 1 && args.length === 0) {
    const local = checker.locals.findLast((candidate) => candidate.name === name && name !== "_");
    if (local && !isReceiver && isCapability(local.type)) fail(span, `\`${name}\` is an effect, not a value`);
    if (local) return localNode(local, span);
    if (checker.outerLocals.some((outer) => outer.name === name)) unsupported(span, "local names in a type's length");
    const param = scope.params.find((candidate) => candidate.isConst && candidate.name === name);
    if (param) return { kind: "length", of: param, type: integer(checker.isSway ? 64 : checker.bitsOf(param)), span };
    if (checker.undeclared.includes(name))
      fail(span, `the effect \`${name}\` is not declared; add it to this handler's \`uses\``);
    if (name !== "Self" && !program.modules.lookUp(nth(path, 0), scope.module)) {
      refuseIfMissingFromStd(nth(path, 0));
      const hint = didYouMean(
        name,
        [...checker.locals, ...scope.module.items].map((known) => known.name),
      );
      fail(
        span,
        `cannot find \`${name}\` among the variables${checker.isSway ? "" : ", the effects in `uses`"} and the constants.${hint}`,
      );
    }
  }
  const found = program.resolvePath(path, scope);
  const target = constructorOf(checker, found);
  if (target) return build(checker, target, [], span);
  const { entity, rest } = found;
  if (entity?.kind === "const" && rest.length === 0) {
    return { kind: "constant", item: entity, type: program.constantOf(entity).returns, span };
  }
  if (entity?.kind === "function") unsupported(span, "functions as values");
  refuseAs("a value", found);
}

export function refuseAs(expected: string, { type, segment, rest }: Resolved): never {
  const [member] = rest;
  if (!type || !member) fail(segment.span, `\`${segment.name}\` is not ${expected}`);
  const head = headOf(type);
  if (head?.kind !== "enum") unsupported(member.span, "associated constants");
  const hint = didYouMean(
    member.name,
    head.variants.map(({ name }) => name),
  );
  fail(member.span, `\`${head.name}\` has no variant \`${member.name}\`.${hint}`);
}

/** The position and type of a field, which must exist and be visible here. */
export function fieldOf(
  checker: BodyChecker,
  { type, variant }: Constructor,
  { name, span }: Named,
): [index: number, type: Type] {
  const { modules } = checker.program;
  const fields = checker.program.fieldsOf(type, variant) ?? [];
  const index = fields.findIndex((field) => field.name === name);
  if (index < 0)
    fail(
      span,
      `\`${show(type)}\` has no field \`${name}\`.${didYouMean(
        name,
        fields.map((field) => field.name),
      )}`,
    );
  const field = nth(fields, index);
  const head = headOf(type);
  if (
    head?.kind === "struct" &&
    field.declared &&
    !modules.isVisible(field.declared, modules.ownerOf(head), checker.scope.module)
  ) {
    fail(span, `the field \`${name}\` is private; declare it \`pub\``);
  }
  return [index, field.type];
}

export function requireAllFields(
  checker: BodyChecker,
  { type, variant }: Constructor,
  given: readonly Named[],
  span: Span,
): void {
  const missing = checker.program
    .fieldsOf(type, variant)
    ?.find((field) => !given.some(({ name }) => name === field.name));
  if (missing) fail(span, `the field \`${missing.name}\` of \`${show(type)}\` is missing`);
}

/** Sway's variant `A: ()` has no field here, yet may be written `A(x)`. Gives that `x`. */
export function unitPayload<Given extends Named>(
  checker: BodyChecker,
  { type, variant }: Constructor,
  given: readonly Given[],
): Given | undefined {
  const isUnit = checker.isSway && variant !== undefined && checker.program.fieldsOf(type, variant)?.length === 0;
  return isUnit && given.length === 1 && given[0]?.name === "0" ? given[0] : undefined;
}

export function build(checker: BodyChecker, target: Constructor, fields: readonly FieldValue[], span: Span): Node {
  requireDistinct(fields, "the field");
  const unit = unitPayload(checker, target, fields);
  if (unit) {
    const tail: Node = { kind: "aggregate", ...target, parts: [], span };
    return { kind: "block", statements: [checker.expect(unit.value, UNIT)], tail, type: target.type, span };
  }
  const parts = fields.map((field) => {
    const [index, type] = fieldOf(checker, target, field);
    return { index, value: checker.expect(field.value, type) };
  });
  requireAllFields(checker, target, fields, span);
  // Sway computes a struct's fields in the order of their declaration, and Fe in the order written.
  if (checker.isSway) parts.sort((a, b) => a.index - b.index);
  return { kind: "aggregate", ...target, parts, span };
}

function checkRecord(checker: BodyChecker, { path, fields, span }: ExprOf<"record">, hint?: Type): Node {
  const found = checker.program.resolvePath(path, checker.scope);
  const target = constructorOf(checker, found, hint);
  if (target) return build(checker, target, fields, span);
  const type = found.rest.length === 0 ? found.type : undefined;
  const [first, second] = fields;
  if (type && isBuiltin(type, "StorageMap") && !first) return { kind: "zero", type, span };
  if (type && isFeAddress(checker, type) && first?.name === "inner" && !second) {
    return { kind: "cast", operand: checker.expect(first.value, U256), checked: true, type, span };
  }
  refuseAs("a struct that can be built here", found);
}

/** Fe's `Address` reads as a struct with one field, `inner`. */
function isFeAddress(checker: BodyChecker, type: Type): boolean {
  return !checker.isSway && isScalar(type, ADDRESS);
}

function checkField(checker: BodyChecker, { base: baseExpr, field, span }: ExprOf<"field">): Node {
  const base = checker.check(baseExpr);
  const type = checker.known(base);
  if (isFeAddress(checker, type) && field.name === "inner") return { kind: "cast", operand: base, type: U256, span };
  const [index, fieldType] = fieldOf(checker, { type }, field);
  return { kind: "field", base, index, type: fieldType, span };
}

export function checkIndex(checker: BodyChecker, base: Node, indexExpr: Expr, span: Span): Node {
  const type = checker.known(base);
  const args = argsOf(type);
  if (isBuiltin(type, "StorageMap")) {
    return { kind: "index", base, index: checker.expect(indexExpr, nth(args, 0)), type: nth(args, 1), span };
  }
  if (!isBuiltin(type, "array")) fail(span, `\`${show(type)}\` cannot be indexed`);
  const index = checker.check(indexExpr);
  if (isOpen(index.type)) checker.same(checker.fresh(index.span, { isInteger: true }), index.type, index.span);
  checker.later(() => {
    if (!isInteger(index.type) || scalarOf(index.type)?.signed) {
      fail(index.span, `an index is an unsigned integer, not \`${show(index.type)}\``);
    }
  });
  return { kind: "index", base, index, type: nth(args, 0), span };
}
