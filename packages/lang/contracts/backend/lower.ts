/** Lowers the typed IR of one function, for one choice of its type arguments, to the word IR. */
import { requireCapacity } from "../check/expressions.js";
import { addressOf, type Local, type Node, type NodeOf, rootOf } from "../check/ir.js";
import { asKind, type Shape, type ShapeOf } from "../check/shape.js";
import { isInferredRoot, type Substitution, substitute, type Type } from "../check/types.js";
import { fail, nth, unsupported } from "../syntax/source.js";
import { OUT_OF_BOUNDS, OVERFLOW, UNPLACED_MAP } from "./aborts.js";
import { binary, exceeds, truncate } from "./arithmetic.js";
import {
  advance,
  type Builder,
  frozen,
  handleOf,
  type Location,
  load,
  NOTHING,
  referenceTo,
  valued,
} from "./builder.js";
import { lowerCall } from "./lower-calls.js";
import { lowerControl } from "./lower-control.js";
import { lowerAssert, lowerPanic } from "./lower-reverts.js";
import type { Target, Unit } from "./unit.js";
import { constantValue, joined, stringWords, type Value, variantValue } from "./values.js";
import { op, type Word, word } from "./words.js";

/** Whether running a node might change a variable or any state. */
function mayWrite(node: Node): boolean {
  switch (node.kind) {
    case "field":
      return mayWrite(node.base);
    case "index":
      return mayWrite(node.base) || mayWrite(node.index);
    case "not":
    case "cast":
      return mayWrite(node.operand);
    case "binary":
      return mayWrite(node.left) || mayWrite(node.right);
    case "aggregate":
      return node.parts.some(({ value }) => mayWrite(value));
    default:
      return !["literal", "string", "length", "constant", "local", "storage", "zero"].includes(node.kind);
  }
}

export function isPlace(node: Node): boolean {
  return ["local", "storage", "referent"].includes(rootOf(node).kind);
}

export class Lowerer implements Target {
  readonly locals = new Map<Local, Location>();
  /** The targets of `break` and `continue`, innermost last. */
  readonly loops: { break: symbol; continue: symbol }[] = [];

  constructor(
    readonly unit: Unit,
    readonly builder: Builder,
    private readonly types: Substitution,
    /** Writes the code that leaves the function with a result. */
    readonly leave: (result: Location) => void,
  ) {}

  concrete(type: Type): Type {
    return substitute(type, this.types);
  }

  shapeOf({ type }: { type: Type }): Shape {
    return this.unit.program.shapes.of(this.concrete(type), this.builder.span);
  }

  /** Gives a variable its own copy of a value. An immutable one may share a value that cannot change. */
  bind(local: Local, from: Location): void {
    const shape = this.shapeOf(local);
    this.locals.set(local, local.mutable ? this.builder.duplicate(from, shape) : this.builder.freeze(from, shape));
  }

  word(node: Node): Word {
    return load(this.lower(node));
  }

  /** A place to refer to. A value that no variable holds gets a temporary one. */
  reference(node: Node): Location {
    const location = this.lower(node);
    return isPlace(addressOf(node) ?? node) && location.space !== "value"
      ? location
      : this.builder.duplicate(location, this.shapeOf(node));
  }

  /** A value that keeps its meaning while the nodes in `later` run. */
  operand(node: Node, later: readonly Node[]): Value {
    const [location, shape] = [this.lower(node), this.shapeOf(node)];
    const isUsedInPlace = shape.holdsMap && location.space === "storage" && isPlace(node);
    return {
      shape,
      location: later.some(mayWrite) && !isUsedInPlace ? this.builder.freeze(location, shape) : location,
    };
  }

  /** Evaluates nodes from left to right. */
  operands(nodes: readonly Node[]): Value[] {
    const lastWriter = nodes.findLastIndex(mayWrite);
    return nodes.map((node, index) => this.operand(node, index < lastWriter ? [nth(nodes, lastWriter)] : []));
  }

  /** The result may be a live view of a variable or of storage: use or freeze it before anything is written. */
  lower(node: Node): Location {
    const outer = this.builder.span;
    // A fault inside the library is reported at the program's own call.
    if (!node.span.source.isLibrary) this.builder.span = node.span;
    const location = this.lowerKind(node);
    this.builder.span = outer;
    return location;
  }

  private lowerKind(node: Node): Location {
    const { builder } = this;
    switch (node.kind) {
      case "literal":
        return valued(node.value);
      case "length": {
        const length = this.concrete(node.of);
        if (isInferredRoot(length)) unsupported(node.span, "the value of an inferred layout root");
        return length.kind === "length" ? valued(length.value) : fail(node.span, "cannot infer this length");
      }
      case "string": {
        const shape = asKind(this.shapeOf(node), "string");
        requireCapacity(node.bytes, shape.capacity, node.span);
        return constantValue(builder, stringWords(node.bytes), shape.words);
      }
      case "constant":
        return constantValue(builder, this.unit.program.wordsOf(node.item));
      case "zero":
        return constantValue(builder, [], this.shapeOf(node).words);
      case "local":
        return this.locals.get(node.local) ?? fail(node.span, `\`${node.local.name}\` has no value here`);
      case "storage":
        return { space: "storage", at: valued(node.slot).at };
      case "reference":
        return valued(referenceTo(this.reference(node.place)));
      case "referent":
        if (node.reference.kind === "reference") return this.reference(node.reference.place);
        return { space: "either", at: builder.save(this.word(node.reference)) };
      case "field":
        return advance(this.lower(node.base), nth(asKind(this.shapeOf(node.base), "record").fields, node.index).offset);
      case "index":
        return this.index(node);
      case "aggregate":
        return this.aggregate(node);
      case "repeat": {
        const { item, length, words } = asKind(this.shapeOf(node), "array");
        const value = builder.freeze(this.lower(node.item), item);
        const array = builder.reserve(words);
        // Items that take no words need no copying, however many there are.
        builder.times(words === 0 ? 0 : length, (index) =>
          builder.copy(advance(array, op("MUL", index, item.words)), value, item),
        );
        return frozen(array);
      }
      case "not": {
        const shape = asKind(this.shapeOf(node), "scalar");
        const operand = this.word(node.operand);
        return valued(shape.abi === "bool" ? op("ISZERO", operand) : truncate(op("NOT", operand), shape));
      }
      case "binary": {
        const left = this.operand(node.left, [node.right]);
        return valued(
          binary(
            builder,
            node.operator,
            load(left.location),
            this.word(node.right),
            asKind(left.shape, "scalar"),
            node.wraps,
          ),
        );
      }
      case "cast": {
        if (!node.checked) return this.lower(node.operand);
        const value = builder.reusable(this.word(node.operand));
        builder.abort(OVERFLOW, exceeds(value, asKind(this.shapeOf(node), "scalar")));
        return valued(value);
      }
      case "assign": {
        const { shape, location } = this.operand(node.value, [node.target]);
        builder.copy(this.lower(node.target), location, shape);
        return NOTHING;
      }
      case "alias":
        this.locals.set(node.local, this.reference(node.place));
        return NOTHING;
      case "call":
        return lowerCall(this, node);
      case "assert":
        return lowerAssert(this, node);
      case "panic":
        return lowerPanic(this, node);
      default:
        return lowerControl(this, node);
    }
  }

  private index(node: NodeOf<"index">): Location {
    const { builder } = this;
    const { shape, location } = this.operand(node.base, isPlace(node.base) ? [] : [node.index]);
    if (shape.kind === "array") {
      const index = builder.save(this.word(node.index));
      builder.abort(OUT_OF_BOUNDS, op("ISZERO", op("LT", index, shape.length)));
      const isInside = index.kind !== "constant" || index.value < shape.length;
      return advance(location, isInside ? op("MUL", index, shape.item.words) : 0);
    }
    const map = asKind(shape, "map");
    const { key } = map;
    const root = this.rootOf(map, location);
    const slot = builder.reserve(1);
    builder.scoped(() => {
      const parts =
        node.index.kind === "aggregate" && key.kind === "record" ? this.parts(node.index) : this.operands([node.index]);
      const preimage = joined(builder, [...parts, { shape, location: valued(root) }]);
      if (key.words === 0) fail(builder.span, `\`${key.name}\` has only one value, so it cannot be a key`);
      builder.store(slot, op("SHA3", preimage.at, 32 * (key.words + 1)));
    });
    return { space: "storage", at: load(slot) };
  }

  private rootOf({ root }: ShapeOf<"map">, map: Location): Word {
    if (root !== undefined) return word(root);
    if (map.space === "storage") return map.at;
    const handle = this.builder.save(handleOf(map));
    this.builder.abort(UNPLACED_MAP, op("ISZERO", handle));
    return op("NOT", handle);
  }

  /** An aggregate's parts, evaluated as they are written and returned as they are laid out. */
  private parts({ parts }: NodeOf<"aggregate">): Value[] {
    const laidOut: Value[] = [];
    for (const [position, value] of this.operands(parts.map((part) => part.value)).entries()) {
      laidOut[nth(parts, position).index] = value;
    }
    return laidOut;
  }

  private aggregate(node: NodeOf<"aggregate">): Location {
    const parts = this.parts(node);
    if (node.variant === undefined) return joined(this.builder, parts);
    return variantValue(this.builder, asKind(this.shapeOf(node), "enum"), node.variant, parts);
  }
}
