/** Lowers calls. A function becomes one routine for each choice of type arguments and of where its references point. */
import { addressOf, type Body, type Local, type Node, type NodeOf } from "../check/ir.js";
import { asKind, holdsReference } from "../check/shape.js";
import { dispatch } from "../check/traits.js";
import {
  isBuiltin,
  requireSmall,
  type Substitution,
  substitute,
  substitution,
  type Type,
  typeKey,
} from "../check/types.js";
import { attribute, type FunctionItem } from "../syntax/ast.js";
import { nth, type Span } from "../syntax/source.js";
import { OVERFLOW } from "./aborts.js";
import { exceeds } from "./arithmetic.js";
import { Builder, frozen, type Location, load, NOTHING } from "./builder.js";
import { lowerIntrinsic } from "./intrinsics.js";
import { isPlace, Lowerer } from "./lower.js";
import type { Unit } from "./unit.js";
import { inMemory, type Value } from "./values.js";
import type { Routine, Word } from "./words.js";

/** How one argument travels: as a word, as an address or a slot, or not at all when the callee already knows it. */
interface Passing {
  readonly sent?: Word;
  readonly space: Location["space"];
  readonly known?: Word;
  readonly isReference: boolean;
}

interface Passed {
  readonly param: Local;
  readonly value: Value;
  readonly isReference: boolean;
}

/**
 * A place that holds a map is read in storage, and not copied. So is a large `self`, if the callee is given no way to
 * change it there. The result of a call, such as `map.get(key)`, is no place, and is always copied.
 */
function staysInPlace(arg: Node, param: Local, { shape, location }: Value, mayWrite: boolean): boolean {
  if (param.isReference) return true;
  if (location.space !== "storage" || param.mutable || !isPlace(arg)) return false;
  return shape.holdsMap || (!mayWrite && param.name === "self" && shape.words > 1);
}

function passingOf(builder: Builder, value: Value, isReference: boolean): Passing {
  const { shape, location } = value;
  if (shape.words === 0) return { space: "value", known: NOTHING.at, isReference };
  if (isReference) {
    const isKnown = location.space === "storage" && location.at.kind === "constant";
    return { space: location.space, isReference, ...(isKnown ? { known: location.at } : { sent: location.at }) };
  }
  if (shape.words === 1 && !shape.holdsMap) return { space: "value", sent: load(location), isReference };
  return {
    space: "memory",
    sent: inMemory(builder, { shape, location: builder.freeze(location, shape) }).at,
    isReference,
  };
}

function writeRoutine(
  unit: Unit,
  routine: Routine,
  body: Body,
  types: Substitution,
  passings: readonly Passing[],
  caller: Span,
): void {
  const builder = new Builder(routine, caller);
  const returned = unit.program.shapes.of(substitute(body.returns, types), caller);
  const arrivals = passings.map(({ sent }) => sent && builder.reserve(1));
  const destination = returned.words > 1 ? builder.reserve(1) : undefined;
  routine.paramWords = routine.frameWords;
  const lowerer = new Lowerer(unit, builder, types, (result) => {
    if (destination) builder.copy({ space: "memory", at: load(destination) }, result, returned);
    builder.emit({
      kind: "return",
      value: returned.words === 1 ? load(returned.holdsMap ? builder.freeze(result, returned) : result) : undefined,
    });
  });
  for (const [index, param] of body.params.entries()) {
    const { space, known, isReference } = nth(passings, index);
    const arrival = arrivals[index];
    const location: Location = { space, at: arrival ? load(arrival) : (known ?? NOTHING.at) };
    if (isReference) lowerer.locals.set(param, location);
    else lowerer.bind(param, frozen(location));
  }
  lowerer.leave(lowerer.lower(body.node));
}

export function lowerCall(lowerer: Lowerer, node: NodeOf<"call">): Location {
  const { unit, builder } = lowerer;
  const { span } = builder;
  const given = node.typeArgs.map((type) => requireSmall(lowerer.concrete(type), span));
  const [callee, typeArgs] = dispatch(unit.program, node.callee, given, span);
  if (!callee.body)
    return lowerIntrinsic(lowerer, callee.name, typeArgs, lowerer.operands(node.args), lowerer.shapeOf(node));

  const body = unit.program.bodyOf(callee);
  const values = node.args.map((arg, index) => {
    const param = nth(body.params, index);
    const value = param.isReference
      ? { shape: lowerer.shapeOf(arg), location: lowerer.reference(arg) }
      : lowerer.operand(arg, node.args.slice(index + 1));
    return { arg, param, value };
  });
  const writers = values.filter(
    ({ param, value: { shape } }) => (param.isReference && param.mutable) || shape.holdsMap || holdsReference(shape),
  );
  const args = values.map(({ arg, param, value }): Passed => {
    const mayWrite = !unit.options.dialect.writesNeedParameters || writers.some((writer) => writer.param !== param);
    return { param, value, isReference: staysInPlace(arg, param, value, mayWrite) };
  });
  const result = enter(lowerer, callee, typeArgs, args, lowerer.shapeOf(node).words);
  for (const [index, { param, value }] of args.entries()) {
    // The callee saw a whole word, and the address that it is part of must still fit.
    const address = param.isReference && addressOf(nth(node.args, index));
    if (address) builder.abort(OVERFLOW, exceeds(load(value.location), asKind(lowerer.shapeOf(address), "scalar")));
  }
  return result;
}

function enter(
  { unit, builder }: Lowerer,
  callee: FunctionItem,
  typeArgs: readonly Type[],
  args: readonly Passed[],
  words: number,
): Location {
  const { span } = builder;
  const body = unit.program.bodyOf(callee);
  const types = substitution(unit.program.paramsOf(callee), typeArgs);
  if (callee.span.source.isLibrary && attribute(callee, "inline")) {
    const inner = new Lowerer(unit, builder, types, () => {
      throw new Error(`Compiler fault: the inline function ${callee.name} uses return`);
    });
    for (const { param, value, isReference } of args) {
      if (isReference) inner.locals.set(param, value.location);
      else inner.bind(param, value.location);
    }
    return inner.lower(body.node);
  }

  const passings = args.map(({ value, isReference }) => passingOf(builder, value, isReference));
  const variation = passings.map(({ space, known, isReference }) => [
    space,
    isReference,
    known?.kind === "constant" && known.value,
  ]);
  const key = `${callee.span.source.file}:${callee.span.start}<${typeArgs.map(typeKey)}>${variation}`;
  const routine = unit.routine(key, span, (empty) => writeRoutine(unit, empty, body, types, passings, span));
  const result = builder.reserve(words);
  const sent = [...passings.flatMap((passing) => passing.sent ?? []), ...(words > 1 ? [result.at] : [])];
  builder.emit({ kind: "call", routine, args: sent, result: words === 1 ? result.at : undefined });
  if (isBuiltin(body.returns, "never")) builder.halted();
  return frozen(result);
}
