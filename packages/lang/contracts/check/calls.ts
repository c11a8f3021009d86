/** Checks calls: which function, its type arguments, its labels, and the effects that it needs. */

import {
  type Argument,
  assertion,
  attribute,
  type Expr,
  type ExprOf,
  type FunctionItem,
  type Segment,
} from "../syntax/ast.js";
import { fail, nth, type Span, unsupported } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { followed, withoutBorrow } from "./borrows.js";
import { checkContractCall } from "./contract-calls.js";
import { isCapability, type Signature } from "./declarations.js";
import { build, checkPath, constructorOf } from "./expressions.js";
import { addressOf, type Local, localNode, type Node } from "./ir.js";
import { requirePurity } from "./purity.js";
import { checkStorageMethod, noteDefault } from "./storage.js";
import { findMethod, substituteBound } from "./traits.js";
import {
  attempt,
  headOf,
  isBuiltin,
  isOpen,
  scalarOf,
  show,
  substitute,
  substitution,
  type Type,
  UNIT,
  unify,
} from "./types.js";

type Effect = Signature["effects"][number];

interface Call {
  readonly callee: FunctionItem;
  /** The callee's name as written, with its type arguments. */
  readonly segment: Segment;
  readonly args: readonly Argument[];
  readonly span: Span;
  readonly self?: Type;
  readonly traitArgs?: readonly Type[];
  readonly receiver?: Node;
}

export function checkCall(checker: BodyChecker, { path, args, span }: ExprOf<"call">, hint?: Type): Node {
  const { program, scope } = checker;
  const found = program.resolvePath(path, scope);
  const { entity, type, segment, rest } = found;
  if (entity?.kind === "function" && rest.length === 0) {
    if (attribute(entity, "assertion")) return checker.check(assertion(args, span));
    return call(checker, { callee: entity, segment, args, span }, hint);
  }
  const target = constructorOf(checker, found, hint);
  if (target?.variant !== undefined) {
    const fields = args.map(({ label, value }, index) => ({
      name: label?.name ?? String(index),
      span: value.span,
      value,
    }));
    return build(checker, target, fields, span);
  }
  const [member, extra] = rest;
  if (extra) unsupported(extra.span, "associated types");
  if (member && entity?.kind === "trait") {
    const callee = entity.methods.find(({ name }) => name === member.name);
    if (!callee) fail(member.span, `\`${entity.name}\` has no function \`${member.name}\``);
    const traitArgs = program.typeArguments(segment, entity.generics.params, scope);
    return call(checker, { callee, segment: member, args, span, traitArgs }, hint);
  }
  if (!member || !type) fail(span, `\`${nth(path, -1).name}\` is not a function`);
  return call(
    checker,
    { callee: findMethod(program, type, member, checker.assumed), segment: member, args, span, self: type },
    hint,
  );
}

export function checkMethodCall(checker: BodyChecker, expr: ExprOf<"method">, hint?: Type): Node {
  const { method, args, span } = expr;
  noteDefault(checker, expr);
  const receiver =
    expr.receiver.kind === "path" ? followed(checkPath(checker, expr.receiver, true)) : checker.check(expr.receiver);
  const self = checker.known(receiver);
  const abi = scalarOf(self)?.calls;
  if (abi) return checkContractCall(checker, receiver, abi, expr);
  if (expr.options) fail(method.span, "only a call to another contract takes options in braces");
  const onStorage = checker.isSway && checkStorageMethod(checker, receiver, expr);
  if (onStorage) return onStorage;
  const callee = findMethod(checker.program, self, method, checker.assumed);
  if (callee.params[0]?.name !== "self")
    fail(method.span, `\`${method.name}\` takes no \`self\`; call \`${show(self)}::${method.name}\``);
  return call(checker, { callee, segment: method, args, span, self, receiver }, hint);
}

function typeArgumentsOf(checker: BodyChecker, { callee, segment, self, traitArgs }: Call): Type[] {
  const { program } = checker;
  const container = program.modules.containerOf(callee);
  const outer = container ? program.paramsOf(container) : [];
  const outerArgs = outer.map((_, index) => traitArgs?.[index - 1] ?? checker.fresh(segment.span));
  const declaredSelf = container && program.scopeOf(container).self;
  if (self && declaredSelf) checker.same(substitute(declaredSelf, substitution(outer, outerArgs)), self, segment.span);
  if (
    container?.kind === "impl" &&
    !program.modules.isVisible(callee, program.modules.ownerOf(callee), checker.scope.module)
  ) {
    fail(segment.span, `\`${callee.name}\` is private; declare it \`pub\``);
  }
  // Some library functions have extra parameters that their bounds determine, such as a message's return type.
  return [
    ...outerArgs,
    ...program.typeArguments(segment, callee.generics.params, checker.scope, callee.span.source.isLibrary),
  ];
}

function checkLabel(param: Signature["params"][number], { label, value }: Argument): void {
  const expected = param.label ?? param.name;
  if (label && label.name !== expected) fail(label.span, `expected the label \`${expected}\`, found \`${label.name}\``);
  const isNamesake = value.kind === "path" && value.path.length === 1 && nth(value.path, 0).name === expected;
  if (!label && param.label && !isNamesake) fail(value.span, `this argument needs its label: \`${expected}: ...\``);
}

/**
 * The caller's effect of the type that the callee needs: from the innermost `with` that has one, or else from `uses`.
 * Names decide when the caller has several of that type there, or the callee needs several.
 */
function provide(checker: BodyChecker, effect: Effect, siblings: readonly Effect[], { callee, span }: Call): Node {
  const { type } = effect;
  const hasType = (other: { type: Type }) => attempt(() => unify(other.type, type), false);
  const fitting = checker.locals.filter((local) => local.isEffect && hasType(local));
  const isOneOfSeveral = siblings.filter(hasType).length > 1;
  const nearest = isOneOfSeveral ? fitting : fitting.filter(({ given }) => given?.by === fitting.at(-1)?.given?.by);
  const named = nearest.findLast(({ name, given }) => (given?.name ?? name) === effect.name);
  const local = nearest.length === 1 && !isOneOfSeveral ? nearest[0] : named;
  // `Evm` grants every other capability.
  const isEvm = (other: Local) => isCapability(other.type) && headOf(other.type)?.name === "Evm";
  const evm = fitting.length === 0 && isCapability(type) ? checker.locals.findLast(isEvm) : undefined;
  if (evm && (evm.mutable || !effect.mutable)) return { kind: "zero", type, span };
  const needed = `\`${callee.name}\` uses \`${effect.name}: ${effect.mutable ? "mut " : ""}${show(type)}\``;
  if (!local && fitting.length > 0)
    fail(span, `${needed}, and several effects have that type, but none here has that name`);
  if (!local) fail(span, `${needed}, an effect that is not declared here; add it to \`uses\``);
  if (effect.mutable && !local.mutable) fail(span, `${needed}, but here that effect is not \`mut\``);
  checker.same(type, local.type, span);
  return localNode(local, span);
}

function expectPlace(checker: BodyChecker, expr: Expr, type: Type): Node {
  const node = checker.check(expr, type);
  if (node.kind !== "referent") return checker.coerce(node, type);
  checker.same(type, node.type, node.span);
  return node;
}

function call(checker: BodyChecker, site: Call, hint?: Type): Node {
  const { program, owner } = checker;
  const { callee, receiver, span } = site;
  const needsConst = !checker.isSway && (owner === "constant" || (owner !== "handler" && owner.isConst));
  const isKnownLate = callee.span.source.isLibrary || program.modules.containerOf(callee)?.kind === "trait";
  if (needsConst && !callee.isConst && !isKnownLate) fail(span, `\`${callee.name}\` is not a \`const fn\``);
  requirePurity(owner, callee, span);

  const typeArgs = typeArgumentsOf(checker, site);
  const types = substitution(program.paramsOf(callee), typeArgs);
  const signature = program.signatureOf(callee);
  const type = substitute(signature.returns, types);
  if (hint && !isBuiltin(type, "never") && !isBuiltin(hint, "never") && hint !== UNIT)
    attempt(() => unify(hint, type), true);
  const params = signature.params.slice(receiver ? 1 : 0);
  if (params.length !== site.args.length)
    fail(span, `\`${callee.name}\` takes ${params.length} arguments, not ${site.args.length}`);
  if (receiver && signature.params[0]?.mode === "borrow") checker.requireMutable(addressOf(receiver) ?? receiver, true);
  const args = site.args.map((arg, index) => {
    const param = nth(params, index);
    const place = withoutBorrow(arg.value);
    if (!checker.isSway) checkLabel(param, { ...arg, value: place });
    const expected = substitute(param.type, types);
    // The signature decides how an argument is passed, unless a type parameter may stand for a reference.
    const isReference = param.mode !== "borrow" && (isOpen(expected) || isBuiltin(expected, "mut"));
    const node = isReference ? checker.expect(arg.value, expected) : expectPlace(checker, place, expected);
    if (param.mode === "borrow") checker.requireMutable(addressOf(node) ?? node, true);
    return node;
  });
  const needed = signature.effects.map((effect) => ({ ...effect, type: substitute(effect.type, types) }));
  const effects = needed.map((effect) => provide(checker, effect, needed, site));
  for (const bound of program.scopeOf(callee).bounds) checker.require(substituteBound(bound, types), span);
  return { kind: "call", callee, typeArgs, args: [...(receiver ? [receiver] : []), ...args, ...effects], type, span };
}
