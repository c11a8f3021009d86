import { type PatternNode, pathOf } from "../syntax/ast.js";
import { fail, nth, requireDistinct, unsupported } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { type Constructor, constructorOf, fieldOf, refuseAs, requireAllFields, unitPayload } from "./expressions.js";
import type { Pattern } from "./ir.js";
import { BOOL, builtin, headOf, isBuiltin, isScalar, type Type, UNIT } from "./types.js";

/** What a pattern is matched against. */
export interface Subject {
  readonly type: Type;
  /** A `match` compares with a local `const` that it names. A `let` hides it. */
  readonly isRefutable?: boolean;
  readonly isBorrow?: boolean;
}

/** Checks a pattern against its subject, and declares the variables that it binds. */
export function checkPattern(checker: BodyChecker, node: PatternNode, subject: Subject): Pattern {
  const before = checker.locals.length;
  const pattern = checkPart(checker, node, subject);
  requireDistinct(
    checker.locals.slice(before).map(({ name }) => ({ name, span: node.span })),
    "the variable",
  );
  return pattern;
}

function checkPart(checker: BodyChecker, node: PatternNode, subject: Subject): Pattern {
  const { span } = node;
  const { type } = subject;
  if (node.kind === "record") return checkRecord(checker, node, subject);
  if (node.kind === "literal") return { kind: "equals", value: checker.expect(node.value, type) };
  if (node.kind === "or") {
    const before = checker.locals.length;
    const options = node.options.map((option) => checkPart(checker, option, subject));
    return checker.locals.length === before ? { kind: "or", options } : unsupported(span, "variables in `|` patterns");
  }
  const { name, mutable } = node;
  if (name === "_") return { kind: "any" };
  const path = pathOf(node);
  const local = checker.locals.findLast((candidate) => candidate.name === name);
  const isConstant = local ? local.constant : checker.scope.params.some((own) => own.isConst && own.name === name);
  if (isConstant && subject.isRefutable) {
    return { kind: "equals", value: checker.expect({ kind: "path", path, span }, type) };
  }
  const meaning = checker.program.modules.lookUp(nth(path, 0), checker.scope.module)?.kind;
  if (meaning === "variant" || meaning === "const") {
    return checkRecord(checker, { kind: "record", path, fields: [], hasRest: false, span }, subject);
  }
  const head = headOf(type);
  if (head?.kind === "enum" && head.variants.some((variant) => variant.name === name)) {
    fail(span, `this would bind a variable and match anything; write \`${head.name}::${name}\``);
  }
  return { kind: "any", local: checker.declare({ name, type, mutable, isPartOfBorrow: subject.isBorrow }) };
}

function checkRecord(checker: BodyChecker, node: PatternNode & { kind: "record" }, subject: Subject): Pattern {
  const { type } = subject;
  const { path, fields, hasRest, span } = node;
  const found = path && checker.program.resolvePath(path, checker.scope);
  if (path && found?.entity?.kind === "const" && fields.length === 0) {
    const value = checker.expect({ kind: "path", path, span }, type);
    if (!isScalar(type, BOOL)) return { kind: "equals", value };
    // As literals, two constants can cover a `bool`.
    const literal = nth(checker.program.wordsOf(found.entity), 0);
    return { kind: "equals", value: { kind: "literal", value: literal, type, span } };
  }
  const target: Constructor = found
    ? (constructorOf(checker, found) ?? refuseAs("a struct, a variant or a constant", found))
    : { type: hasRest && isBuiltin(type, "tuple") ? type : builtin("tuple", ...fields.map(() => checker.fresh(span))) };
  checker.same(type, target.type, span);
  requireDistinct(fields, "the field");
  const unit = unitPayload(checker, target, fields);
  if (unit) {
    const part = checkPart(checker, unit.pattern, { type: UNIT });
    if (part.kind === "any" && part.local) unsupported(unit.span, "a variable for a payload of `()`", "write `_`");
    return { kind: "parts", variant: target.variant, parts: [] };
  }
  const parts = (checker.program.fieldsOf(target.type, target.variant) ?? []).map((): Pattern => ({ kind: "any" }));
  for (const field of fields) {
    const [index, fieldType] = fieldOf(checker, target, field);
    parts[index] = checkPart(checker, field.pattern, { ...subject, type: fieldType });
  }
  if (!hasRest) requireAllFields(checker, target, fields, span);
  return { kind: "parts", variant: target.variant, parts };
}
