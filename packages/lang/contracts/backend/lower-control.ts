/** Lowers blocks, branches, patterns and loops. */
import type { Node, NodeOf, Pattern } from "../check/ir.js";
import { asKind } from "../check/shape.js";
import { isBuiltin } from "../check/types.js";
import { nth } from "../syntax/source.js";
import { advance, frozen, type Location, load, NOTHING, ONE_WORD } from "./builder.js";
import type { Lowerer } from "./lower.js";
import { equal, fieldValues, payloadOf, tagOf, type Value } from "./values.js";
import { op, word } from "./words.js";

function runStatement(lowerer: Lowerer, node: Node): void {
  // What `let` and `alias` take of the frame is theirs until the statement around their block ends.
  if (node.kind === "let" || node.kind === "alias") lowerer.lower(node);
  else lowerer.builder.scoped(() => lowerer.lower(node));
}

/** Jumps to `otherwise` unless the frozen `subject` matches. With no label, the match is certain. */
function matchPattern(lowerer: Lowerer, pattern: Pattern, subject: Value, otherwise?: symbol): void {
  const { builder } = lowerer;
  const { shape, location } = subject;
  if (pattern.kind === "any") {
    if (pattern.local) lowerer.bind(pattern.local, location);
  } else if (pattern.kind === "parts") {
    let fields: Value[];
    if (shape.kind === "enum") {
      const variant = pattern.variant ?? 0;
      if (otherwise) builder.jump(otherwise, op("XOR", tagOf(shape, location), variant));
      fields = fieldValues(nth(shape.variants, variant).payload, payloadOf(shape, location));
    } else {
      // A struct or a tuple has one form, so only its parts can fail to match.
      fields = fieldValues(asKind(shape, "record"), location);
    }
    for (const [index, part] of pattern.parts.entries()) matchPattern(lowerer, part, nth(fields, index), otherwise);
  } else if (otherwise && pattern.kind === "equals") {
    builder.jump(otherwise, op("ISZERO", equal(builder, shape.words, location, lowerer.lower(pattern.value))));
  } else if (otherwise && pattern.kind === "or") {
    const matched = Symbol();
    for (const option of pattern.options) {
      const next = Symbol();
      matchPattern(lowerer, option, subject, next);
      builder.jump(matched);
      builder.place(next);
    }
    builder.jump(otherwise);
    builder.place(matched);
  }
}

/** Runs the first branch whose `enter` does not jump away, and collects its value. */
function branches(
  lowerer: Lowerer,
  node: Node,
  arms: readonly { enter(otherwise?: symbol): void; body: Node }[],
): Location {
  const { builder } = lowerer;
  const shape = lowerer.shapeOf(node);
  const result = builder.reserve(shape.words);
  const end = Symbol();
  for (const [index, { enter, body }] of arms.entries()) {
    const next = Symbol();
    builder.scoped(() => {
      enter(index < arms.length - 1 ? next : undefined);
      const value = lowerer.lower(body);
      if (!isBuiltin(body.type, "never")) builder.copy(result, value, shape);
    });
    builder.jump(end);
    builder.place(next);
  }
  builder.place(end);
  return frozen(result);
}

function lowerLoop(lowerer: Lowerer, body: Node, enter: (exit: symbol) => void, step?: () => void): Location {
  const { builder, loops } = lowerer;
  builder.loop((exit) => {
    const targets = { break: exit, continue: Symbol() };
    enter(exit);
    loops.push(targets);
    lowerer.lower(body);
    loops.pop();
    builder.place(targets.continue);
    step?.();
  });
  return NOTHING;
}

function lowerFor(lowerer: Lowerer, { pattern, from, until, body }: NodeOf<"for">): Location {
  const { builder } = lowerer;
  const shape = lowerer.shapeOf(from);
  const first = builder.freeze(lowerer.lower(from), shape);
  // With `until` the loop counts through a range, and without it through the items of an array.
  const array = until ? undefined : asKind(shape, "array");
  const end = until ? load(builder.freeze(lowerer.lower(until), ONE_WORD)) : word(asKind(shape, "array").length);
  const counter = builder.variable(array ? 0 : load(first));
  const enter = (exit: symbol) => {
    builder.jump(exit, op("ISZERO", op(shape.kind === "scalar" && shape.signed ? "SLT" : "LT", load(counter), end)));
    const location = array ? advance(first, op("MUL", load(counter), array.item.words)) : frozen(counter);
    matchPattern(lowerer, pattern, { shape: array?.item ?? shape, location });
  };
  return lowerLoop(lowerer, body, enter, () => builder.store(counter, op("ADD", load(counter), 1)));
}

export function lowerControl(lowerer: Lowerer, node: Node): Location {
  const { builder } = lowerer;
  switch (node.kind) {
    case "block":
      for (const statement of node.statements) runStatement(lowerer, statement);
      if (node.tail) return lowerer.lower(node.tail);
      // A block with a type and no tail never ends, so any address serves as its value.
      return lowerer.shapeOf(node).words === 0 ? NOTHING : frozen(builder.reserve(0));
    case "let": {
      const [value, shape] = [lowerer.lower(node.value), lowerer.shapeOf(node.value)];
      matchPattern(lowerer, node.pattern, {
        shape,
        location: node.pattern.kind === "any" ? value : builder.freeze(value, shape),
      });
      return NOTHING;
    }
    case "if": {
      const { whenTrue, whenFalse } = node;
      const condition = lowerer.word(node.condition);
      if (!whenFalse) {
        builder.when(condition, () => lowerer.lower(whenTrue));
        return NOTHING;
      }
      const enter = (otherwise?: symbol) => otherwise && builder.jump(otherwise, op("ISZERO", condition));
      return branches(
        lowerer,
        node,
        [whenTrue, whenFalse].map((body) => ({ enter, body })),
      );
    }
    case "match": {
      const shape = lowerer.shapeOf(node.subject);
      const subject = { shape, location: builder.freeze(lowerer.lower(node.subject), shape) };
      const arms = node.arms.map(({ pattern, body }) => ({
        enter: (otherwise?: symbol) => matchPattern(lowerer, pattern, subject, otherwise),
        body,
      }));
      return branches(lowerer, node, arms);
    }
    case "while":
      return lowerLoop(lowerer, node.body, (exit) => builder.jump(exit, op("ISZERO", lowerer.word(node.condition))));
    case "for":
      return lowerFor(lowerer, node);
    case "return":
      lowerer.leave(lowerer.lower(node.value));
      return NOTHING;
    case "break":
    case "continue":
      builder.jump(nth(lowerer.loops, -1)[node.kind]);
      return NOTHING;
    default:
      throw new Error(`Compiler fault: ${node.kind} was not lowered`);
  }
}
