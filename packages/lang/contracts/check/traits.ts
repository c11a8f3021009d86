/** Which impl serves a type: for a bound, for a method's name, and for a call once its types are known. */
import { didYouMean } from "../../../support/index.js";
import type { FunctionItem, ImplItem, Named, TraitItem } from "../syntax/ast.js";
import { fail, nth, type Span, unsupported } from "../syntax/source.js";
import type { Bound, Declarations } from "./declarations.js";
import {
  attempt,
  builtin,
  contains,
  headOf,
  isInteger,
  resolve,
  type Substitution,
  show,
  substitute,
  substitution,
  type Type,
  unify,
  unifyAll,
} from "./types.js";

const MAX_BOUND_DEPTH = 12;

function variables(count: number): Type[] {
  return Array.from({ length: count }, () => ({ kind: "variable" }));
}

function typesOf({ subject, args }: Bound): Type[] {
  return [subject, ...args];
}

export function substituteBound(bound: Bound, types: Substitution): Bound {
  return { ...bound, subject: substitute(bound.subject, types), args: bound.args.map((arg) => substitute(arg, types)) };
}

export function unmetBound({ subject, trait, args }: Bound): string {
  const name = args.length === 0 ? trait.name : `${trait.name}<${args.map(show).join(", ")}>`;
  return `\`${show(subject)}\` does not implement \`${name}\``;
}

/** The bounds that follow from one: those that its trait puts on `Self` and on its parameters. */
export function impliedBounds(declarations: Declarations, bound: Bound): Bound[] {
  const { params, bounds } = declarations.scopeOf(bound.trait);
  return bounds.slice(1).map((implied) => substituteBound(implied, substitution(params, typesOf(bound))));
}

export function withImplied(declarations: Declarations, bounds: readonly Bound[], depth = 0): Bound[] {
  return bounds.flatMap((bound) => {
    if (depth > MAX_BOUND_DEPTH) fail(bound.trait.span, `\`${bound.trait.name}\` is its own supertrait`);
    return [bound, ...withImplied(declarations, impliedBounds(declarations, bound), depth + 1)];
  });
}

/** Traits that the compiler implements itself. Their arguments are outputs. */
function solveBuiltin(declarations: Declarations, { subject, trait, args }: Bound): boolean | undefined {
  if (!trait.span.source.isLibrary) return undefined;
  const head = headOf(subject);
  // A program's own parameter is an integer only if a bound says so.
  if (trait.name === "Integer") return isInteger(subject) || (resolve(subject).kind === "param" ? undefined : false);
  if (trait.name === "Message" && head?.kind === "struct" && head.message) {
    return attempt(() => unify(nth(args, 0), declarations.messageReturns(head)), true);
  }
  if (trait.name === "Deployable" && head?.kind === "contract") {
    const params = (head.init?.params ?? []).map((param) =>
      declarations.type(param.type, declarations.moduleScope(head)),
    );
    return attempt(() => unify(nth(args, 0), builtin("tuple", ...params)), true);
  }
  return undefined;
}

/** Unifies an impl's header with `types`, and its parameters with `args`. */
function fits(
  declarations: Declarations,
  impl: ImplItem,
  types: Type[],
  assumed: readonly Bound[],
  depth: number,
  args?: Type[],
): boolean {
  const { params, bounds } = declarations.scopeOf(impl);
  const fresh = substitution(params, args ?? variables(params.length));
  const header = declarations.headerOf(impl).map((type) => substitute(type, fresh));
  return (
    unifyAll(header, types) &&
    bounds.every((bound) => solve(declarations, substituteBound(bound, fresh), assumed, depth + 1) !== false)
  );
}

/** `Eq` and `PartialEq` are one trait here, so Sway's `impl Eq for T {}` adds nothing. */
export function isMarkerImpl(declarations: Declarations, impl: ImplItem): boolean {
  const trait = declarations.traitOf(impl)?.trait;
  const isEq = trait?.name === "Eq" && trait.span.source.isLibrary;
  return isEq && impl.methods.length === 0 && declarations.modules.ownerOf(impl).language === "sw";
}

function implsFor(declarations: Declarations, goal: Bound, assumed: readonly Bound[], depth = 0): ImplItem[] {
  return declarations.modules.impls.filter(
    (impl) =>
      declarations.traitOf(impl)?.trait === goal.trait &&
      !isMarkerImpl(declarations, impl) &&
      attempt(() => fits(declarations, impl, typesOf(goal), assumed, depth), false),
  );
}

/** Whether a bound holds, or nothing if that depends on types not yet inferred. Infers what a sole impl implies. */
export function solve(
  declarations: Declarations,
  goal: Bound,
  assumed: readonly Bound[],
  depth = 0,
): boolean | undefined {
  const subject = resolve(goal.subject);
  if (subject.kind === "variable" && !subject.isInteger) return undefined;
  if (depth > MAX_BOUND_DEPTH)
    fail(goal.trait.span, `the impls of \`${goal.trait.name}\` depend on each other too deeply`);
  const builtinAnswer = solveBuiltin(declarations, goal);
  if (builtinAnswer !== undefined) return builtinAnswer;
  const isOpen = () => typesOf(goal).some((type) => contains(type, (part) => part.kind === "variable"));
  const given = assumed
    .filter((bound) => bound.trait === goal.trait)
    .map((bound) => () => unifyAll(typesOf(bound), typesOf(goal)));
  let ways = given.filter((way) => attempt(way, false));
  if (ways.length === 0) {
    ways = implsFor(declarations, goal, assumed, depth).map(
      (impl) => () => fits(declarations, impl, typesOf(goal), assumed, depth),
    );
  }
  if (ways.length === 0) return false;
  if (ways.length === 1 && isOpen()) attempt(nth(ways, 0), true);
  return isOpen() ? undefined : true;
}

/** The function that `type.name` or `Type::name` means: an inherent one, else a trait's, the program's own first. */
export function findMethod(
  declarations: Declarations,
  type: Type,
  { name, span }: Named,
  assumed: readonly Bound[],
): FunctionItem {
  const applies = (owner: ImplItem | TraitItem) =>
    attempt(() => {
      if ("target" in owner) return fits(declarations, owner, [type], assumed, 0);
      return (
        solve(declarations, { subject: type, trait: owner, args: variables(owner.generics.params.length) }, assumed) !==
        false
      );
    }, false);
  const { traits } = declarations.modules;
  const groups = [
    declarations.modules.impls.filter((impl) => !impl.trait),
    traits.filter((trait) => !trait.span.source.isLibrary),
    traits.filter((trait) => trait.span.source.isLibrary),
  ];
  for (const owners of groups) {
    const [method, other] = owners.flatMap((owner) =>
      owner.methods.filter((own) => own.name === name && applies(owner)),
    );
    if (other) fail(span, `\`${show(type)}\` has more than one function named \`${name}\``);
    if (method) return method;
  }
  const known = groups.flat().flatMap((owner) => (applies(owner) ? owner.methods.map((method) => method.name) : []));
  // The real library may have what ours lacks.
  const head = headOf(type);
  if (head && (!("span" in head) || head.span.source.isLibrary)) {
    unsupported(span, `\`${name}\` of \`${show(type)}\``, didYouMean(name, known).trim().replace("Did", "did"));
  }
  fail(span, `\`${show(type)}\` has no function \`${name}\`.${didYouMean(name, known)}`);
}

/** The impl for concrete types. The program's own wins over the library's, which may cover every type. */
export function implFor(declarations: Declarations, goal: Bound, span: Span): ImplItem | undefined {
  const found = implsFor(declarations, goal, []);
  const [own, other] = found.filter((impl) => !impl.span.source.isLibrary);
  if (other) fail(span, `\`${show(goal.subject)}\` has more than one impl of \`${goal.trait.name}\``);
  return own ?? found[0];
}

/** Turns a call of a trait's function into a call of the one that implements it. */
export function dispatch(
  declarations: Declarations,
  callee: FunctionItem,
  typeArgs: readonly Type[],
  span: Span,
): [FunctionItem, readonly Type[]] {
  const trait = declarations.modules.containerOf(callee);
  if (trait?.kind !== "trait") return [callee, typeArgs];
  const count = declarations.paramsOf(trait).length;
  const goal = { subject: nth(typeArgs, 0), trait, args: typeArgs.slice(1, count) };
  const impl = implFor(declarations, goal, span);
  const method = impl?.methods.find(({ name }) => name === callee.name);
  if (!impl || !method) return callee.body ? [callee, typeArgs] : fail(span, unmetBound(goal));
  const implArgs = variables(declarations.paramsOf(impl).length);
  fits(declarations, impl, typesOf(goal), [], 0, implArgs);
  return [method, [...implArgs, ...typeArgs.slice(count)]];
}
