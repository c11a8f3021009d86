/** Checks operators, casts and assignments. On a type that is not built in, an operator calls a library trait. */
import { type Expr, type ExprOf, type Operator, pathOf } from "../syntax/ast.js";
import { fail, type Span, unsupported } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { aliased, type Node } from "./ir.js";
import { solve } from "./traits.js";
import {
  B256,
  BOOL,
  isBuiltin,
  isInteger,
  isScalar,
  rangeOf,
  resolve,
  scalarOf,
  show,
  type Type,
  UNIT,
} from "./types.js";

/** The library function behind each operator, for types that are not built in. */
const OPERATOR_METHODS: Partial<Record<Operator, [trait: string, method: string]>> = {
  "==": ["Eq", "eq"],
  "!=": ["Eq", "ne"],
  "<": ["Ord", "lt"],
  "<=": ["Ord", "le"],
  ">": ["Ord", "gt"],
  ">=": ["Ord", "ge"],
  "+": ["Add", "add"],
  "-": ["Sub", "sub"],
  "*": ["Mul", "mul"],
  "/": ["Div", "div"],
  "%": ["Rem", "rem"],
  "**": ["Integer", "pow"],
};
const PREFIX_METHODS = { "-": ["Neg", "neg"], "!": ["Not", "not"], "~": ["BitNot", "bit_not"] } as const;
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
const BITWISE = ["&", "|", "^"];

function libraryMethod({ program }: BodyChecker, traitName?: string, methodName?: string) {
  const trait = program.modules.shared?.items.find(({ name }) => name === traitName);
  if (trait?.kind !== "trait") return undefined;
  const callee = trait.methods.find(({ name }) => name === methodName);
  return callee && { trait, callee };
}

export function integerLiteral(checker: BodyChecker, { suffix }: ExprOf<"number">, value: bigint, span: Span): Node {
  const type = suffix
    ? checker.program.type({ kind: "path", path: pathOf({ name: suffix, span }), span }, checker.scope)
    : checker.fresh(span, { isInteger: true });
  checker.later(() => {
    const scalar = scalarOf(type);
    const [least, most] = scalar ? rangeOf(scalar) : [value, value];
    if (value < least || value > most) fail(span, `this number does not fit in \`${show(type)}\``);
  });
  return { kind: "literal", value, type, span };
}

export function checkUnary(
  checker: BodyChecker,
  { operator, operand: expr, wraps, span }: ExprOf<"unary">,
  hint?: Type,
): Node {
  if (operator === "-" && expr.kind === "number") return integerLiteral(checker, expr, -expr.value, span);
  if (operator === "-" && expr.kind === "cast" && expr.operand.kind === "number") {
    // `-128 as i8` is the least `i8`, though 128 is none.
    return checkCast(checker, { ...expr, operand: { ...expr.operand, value: -expr.operand.value } });
  }
  const operand = checker.check(expr, hint);
  const { type } = operand;
  const isOwnType = resolve(type).kind !== "variable" && !isInteger(type) && !scalarOf(type);
  const own = isOwnType && libraryMethod(checker, ...PREFIX_METHODS[operator]);
  if (own) {
    checker.require({ subject: type, trait: own.trait, args: [] }, span);
    return { kind: "call", callee: own.callee, typeArgs: [type], args: [operand], type, span };
  }
  checker.later(() => {
    const hasBits = isInteger(type) || isScalar(type, B256);
    const fits = {
      "-": scalarOf(type)?.signed,
      "~": hasBits,
      "!": isScalar(type, BOOL) || (checker.isSway && hasBits),
    };
    if (!fits[operator]) fail(span, `\`${operator}\` does not apply to \`${show(type)}\``);
  });
  if (operator !== "-") return { kind: "not", operand, type, span };
  return {
    kind: "binary",
    operator,
    left: { kind: "literal", value: 0n, type, span },
    right: operand,
    wraps,
    type,
    span,
  };
}

function isBuiltIn(operator: Operator, type: Type): boolean {
  if (isInteger(type)) return true;
  if (isScalar(type, BOOL)) return ["==", "!=", ...BITWISE].includes(operator);
  if (isScalar(type, B256) && [...BITWISE, "<<", ">>"].includes(operator)) return true;
  return scalarOf(type) !== undefined && COMPARISONS.includes(operator);
}

function checkRight(checker: BodyChecker, operator: Operator, left: Node, expr: Expr): Node {
  const isCount = operator === "<<" || operator === ">>" || (operator === "**" && checker.isSway);
  if (!isCount) return checker.expect(expr, left.type);
  const count = checker.check(expr);
  checker.later(() => {
    if (!isInteger(count.type)) fail(count.span, `expected an integer, found \`${show(count.type)}\``);
  });
  return count;
}

function operation(
  checker: BodyChecker,
  operator: Exclude<Operator, "&&" | "||">,
  left: Node,
  right: Node,
  { wraps, span }: { wraps: boolean; span: Span },
): Node {
  const operandType = isInteger(left.type) ? left.type : checker.known(left);
  const type = COMPARISONS.includes(operator) ? BOOL : operandType;
  if (operator !== "**" && isBuiltIn(operator, operandType))
    return { kind: "binary", operator, left, right, wraps, type, span };
  const [traitName, methodName] = OPERATOR_METHODS[operator] ?? [];
  const { trait, callee } =
    libraryMethod(checker, traitName, wraps && operator === "**" ? "wrapping_pow" : methodName) ??
    fail(span, `\`${operator}\` does not apply to \`${show(operandType)}\``);
  checker.require({ subject: operandType, trait, args: [] }, span);
  const typeArgs = operator === "**" ? [operandType, right.type] : [operandType];
  return { kind: "call", callee, typeArgs, args: [left, right], type, span };
}

export function checkBinary(checker: BodyChecker, expr: ExprOf<"binary">, hint?: Type): Node {
  const { operator, span } = expr;
  if (operator === "&&" || operator === "||") {
    const [condition, right] = [checker.expect(expr.left, BOOL), checker.expect(expr.right, BOOL)];
    const decided: Node = { kind: "literal", value: BigInt(operator === "||"), type: BOOL, span };
    const [whenTrue, whenFalse] = operator === "&&" ? [right, decided] : [decided, right];
    return { kind: "if", condition, whenTrue, whenFalse, type: BOOL, span };
  }
  const left = checker.check(expr.left, COMPARISONS.includes(operator) ? undefined : hint);
  if (isBuiltin(left.type, "never")) fail(span, `the left of \`${operator}\` never gives a value`);
  return operation(checker, operator, left, checkRight(checker, operator, left, expr.right), expr);
}

export function checkCast(checker: BodyChecker, expr: ExprOf<"cast">): Node {
  const { span } = expr;
  if (checker.isSway) fail(span, "Sway has no `as`; use a method such as `as_u256()`");
  const type = checker.program.type(expr.type, checker.scope);
  const operand = checker.check(expr.operand);
  const target = isInteger(type) ? scalarOf(type) : undefined;
  if (!target) fail(span, "`as` converts only to an integer type");
  if (operand.kind === "literal" && resolve(operand.type).kind === "variable") checker.same(type, operand.type, span);
  checker.later(() => {
    const source = scalarOf(operand.type);
    if (!source || !(source.isInteger || isScalar(operand.type, BOOL)))
      fail(span, `\`as\` cannot convert \`${show(operand.type)}\``);
    const [[least, most], [low, high]] = [rangeOf(target), rangeOf(source)];
    if (low < least || high > most) {
      fail(span, `\`${source.name} as ${target.name}\` can lose data; use \`downcast()\` or \`downcast_truncate()\``);
    }
  });
  return { kind: "cast", operand, type, span };
}

export function checkAssignment(checker: BodyChecker, expr: ExprOf<"assign">): Node {
  const { operator, span } = expr;
  const target = checker.check(expr.target);
  checker.requireMutable(target);
  if (expr.value.kind === "borrow") unsupported(expr.value.span, "making a reference refer to another place");
  const right = operator ? checkRight(checker, operator, target, expr.value) : checker.expect(expr.value, target.type);
  const [traitName, methodName] = (operator && !isInteger(target.type) && OPERATOR_METHODS[operator]) || [];
  const own = libraryMethod(checker, `${traitName}Assign`, `${methodName}_assign`);
  if (own && solve(checker.program, { subject: target.type, trait: own.trait, args: [] }, checker.assumed)) {
    return { kind: "call", callee: own.callee, typeArgs: [target.type], args: [target, right], type: UNIT, span };
  }
  const assign = (place: Node): Node => {
    const value = operator ? operation(checker, operator, place, right, expr) : right;
    return { kind: "assign", target: place, value, type: UNIT, span };
  };
  // Sway reads `x += e` as `x = x + e`, and finds the place last. Fe finds it once, and first.
  if (checker.isSway) return assign(target);
  const [find, place] = aliased(target);
  return { kind: "block", statements: [find, assign(place)], type: UNIT, span };
}
