import { type PatternNode, pathOf } from "../syntax/ast.js";
import { fail, nth, requireDistinct, unsupported } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { type Constructor, constructorOf, fieldOf, refuseAs, requireAllFields } from "./expressions.js";
import type { Pattern } from "./ir.js";
import { builtin, headOf, isBuiltin, type Type } from "./types.js";

/** Checks a pattern against the type of its subject, and declares the variables that it binds. */
export function checkPattern(checker: BodyChecker, node: PatternNode, type: Type): Pattern {
  const before = checker.locals.length;
  const pattern = checkPart(checker, node, type);
  requireDistinct(
    checker.locals.slice(before).map(({ name }) => ({ name, span: node.span })),
    "the variable",
  );
  return pattern;
}

function checkPart(checker: BodyChecker, node: PatternNode, type: Type): Pattern {
  const { span } = node;
  if (node.kind === "record") return checkRecord(checker, node, type);
  if (node.kind === "literal") return { kind: "equals", value: checker.expect(node.value, type) };
  if (node.kind === "or") {
    const before = checker.locals.length;
    const options = node.options.map((option) => checkPart(checker, option, type));
    return checker.locals.length === before ? { kind: "or", options } : unsupported(span, "variables in `|` patterns");
  }
  const { name, mutable } = node;
  if (name === "_") return { kind: "any" };
  const path = pathOf(node);
  const meaning = checker.program.modules.lookUp(nth(path, 0), checker.scope.module)?.kind;
  if (meaning === "variant" || meaning === "const") {
    return checkRecord(checker, { kind: "record", path, fields: [], hasRest: false, span }, type);
  }
  const head = headOf(type);
  if (head?.kind === "enum" && head.variants.some((variant) => variant.name === name)) {
    fail(span, `this would bind a variable and match anything; write \`${head.name}::${name}\``);
  }
  return { kind: "any", local: checker.declare({ name, type, mutable }) };
}

function checkRecord(checker: BodyChecker, node: PatternNode & { kind: "record" }, type: Type): Pattern {
  const { path, fields, hasRest, span } = node;
  const found = path && checker.program.resolvePath(path, checker.scope);
  if (path && found?.entity?.kind === "const" && fields.length === 0) {
    return { kind: "equals", value: checker.expect({ kind: "path", path, span }, type) };
  }
  const target: Constructor = found
    ? (constructorOf(checker, found) ?? refuseAs("a struct, a variant or a constant", found))
    : { type: hasRest && isBuiltin(type, "tuple") ? type : builtin("tuple", ...fields.map(() => checker.fresh(span))) };
  checker.same(type, target.type, span);
  requireDistinct(fields, "the field");
  const parts = (checker.program.fieldsOf(target.type, target.variant) ?? []).map((): Pattern => ({ kind: "any" }));
  for (const field of fields) {
    const [index, fieldType] = fieldOf(checker, target, field);
    parts[index] = checkPart(checker, field.pattern, fieldType);
  }
  if (!hasRest) requireAllFields(checker, target, fields, span);
  return { kind: "parts", variant: target.variant, parts };
}
