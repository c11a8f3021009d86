/** How a value is laid out. Memory and storage use one layout: a run of words, with unused bits and words zero. */
import { attribute, type Declared, type EnumItem, type StructItem } from "../syntax/ast.js";
import { fail, nth, type Span, unsupported } from "../syntax/source.js";
import type { Declarations } from "./declarations.js";
import {
  applied,
  argsOf,
  builtin,
  headOf,
  isInferredRoot,
  requireSmall,
  resolve,
  show,
  type Type,
  typeKey,
} from "./types.js";

interface FieldShape {
  readonly name: string;
  readonly shape: Shape;
  /** In words. */
  readonly offset: number;
}

interface VariantShape {
  readonly name: string;
  /** A record of the variant's fields. */
  readonly payload: RecordShape;
  /** From Sway's `#[error(m = "...")]`. */
  readonly message?: string;
}

interface Sized {
  readonly name: string;
  readonly words: number;
  readonly holdsMap?: boolean;
}

interface RecordShape extends Sized {
  readonly kind: "record";
  readonly fields: readonly FieldShape[];
}

export type Shape = Sized &
  /** Signed values are sign-extended to the whole word. */
  (
    | { kind: "scalar"; abi: string; bits: number; signed: boolean; isReference?: boolean }
    /** The length, then the bytes. */
    | { kind: "string"; capacity: number; isExact: boolean }
    | RecordShape
    | { kind: "array"; item: Shape; length: number }
    /** The variant's index, then its fields. With `payloadBits`, both are in one word, the index above the payload. */
    | { kind: "enum"; variants: readonly VariantShape[]; payloadBits?: number }
    /** Takes one slot. An entry starts at the hash of the key's words followed by `root`, or else by that slot. */
    | { kind: "map"; key: Shape; value: Shape; root?: bigint }
  );

export type ShapeOf<Kind extends Shape["kind"]> = Shape & { kind: Kind };

const MAX_WORDS = 2 ** 40;
const MAX_DEPTH = 64;
const MAX_PARTS = 10_000;
const TAG_BITS = 8;

function recordShape(name: string, members: readonly { name: string; shape: Shape }[]): ShapeOf<"record"> {
  let words = 0;
  const fields = members.map(({ name, shape }) => {
    words += shape.words;
    return { name, shape, offset: words - shape.words };
  });
  return { kind: "record", name, fields, words, holdsMap: fields.some(({ shape }) => shape.holdsMap) };
}

function partsOf(shape: Shape): readonly Shape[] {
  if (shape.kind === "record") return shape.fields.map((field) => field.shape);
  if (shape.kind === "enum") return shape.variants.map((variant) => variant.payload);
  return shape.kind === "array" ? [shape.item] : shape.kind === "map" ? [shape.key, shape.value] : [];
}

export function asKind<Kind extends Shape["kind"]>(shape: Shape, kind: Kind): Shape & { kind: Kind } {
  if (shape.kind !== kind) throw new Error(`Compiler fault: \`${shape.name}\` is not a ${kind}`);
  return shape as Shape & { kind: Kind };
}

export function holdsReference(shape: Shape): boolean {
  return someShape(shape, (part) => part.kind === "scalar" && part.isReference === true);
}

/** The roots that the maps in a shape state for themselves. */
export function statedRoots(shape: Shape): bigint[] {
  return [
    ...(shape.kind === "map" && shape.root !== undefined ? [shape.root] : []),
    ...partsOf(shape).flatMap(statedRoots),
  ];
}

export function someShape(shape: Shape, test: (part: Shape) => boolean): boolean {
  return test(shape) || partsOf(shape).some((part) => someShape(part, test));
}

/** The low bits that a value needs, or infinity if it needs more than those of one word. */
function packedBits(shape: Shape): number {
  if (shape.words === 0) return 0;
  if (shape.kind === "scalar" && !shape.signed) return shape.bits;
  if (shape.kind === "enum" && shape.payloadBits !== undefined) return shape.payloadBits + TAG_BITS;
  return shape.kind === "record" && shape.words === 1 ? Math.max(...partsOf(shape).map(packedBits)) : Infinity;
}

function errorMessage(variant: Declared): string | undefined {
  const error = attribute(variant, "error");
  if (!error) return undefined;
  const [message, extra] = error.args;
  if (message?.name === "m" && !extra && message.value?.kind === "string") return message.value.value;
  fail(error.span, 'write `#[error(m = "message")]`');
}

export class Shapes {
  private readonly known = new Map<string, Shape>();

  constructor(private readonly declarations: Declarations) {}

  /** `type` must be free of generic parameters. */
  of(type: Type, span: Span, depth = 0): Shape {
    if (depth > MAX_DEPTH) fail(span, "this type contains itself, or is nested too deeply");
    const key = typeKey(requireSmall(type, span));
    let shape = this.known.get(key);
    if (!shape) {
      shape = this.compute(type, span, depth + 1);
      let parts = 0;
      if (shape.words > MAX_WORDS || someShape(shape, () => ++parts > MAX_PARTS))
        fail(span, `\`${shape.name}\` is too large`);
      this.known.set(key, shape);
    }
    return shape;
  }

  private record(type: Type, span: Span, depth: number, variant?: number): ShapeOf<"record"> {
    const fields = this.declarations.fieldsOf(type, variant) ?? [];
    return recordShape(
      show(type),
      fields.map((field) => ({ name: field.name, shape: this.of(field.type, span, depth) })),
    );
  }

  private enum(head: EnumItem, type: Type, span: Span, depth: number): Shape {
    const variants = head.variants.map((variant, index): VariantShape => {
      const message = errorMessage(variant);
      if ((message === undefined) !== !attribute(head, "error_type")) {
        fail(variant.span, 'an `#[error_type]` enum, and no other, has `#[error(m = "message")]` on each variant');
      }
      const payload = this.record(type, span, depth, index);
      return { name: variant.name, payload, message };
    });
    const payloadBits = Math.max(...variants.map(({ payload }) => packedBits(payload)));
    const base = {
      kind: "enum",
      name: show(type),
      variants,
      holdsMap: variants.some(({ payload }) => payload.holdsMap),
    } as const;
    if (payloadBits + TAG_BITS <= 256) return { ...base, words: 1, payloadBits };
    return { ...base, words: 1 + Math.max(...variants.map(({ payload }) => payload.words)) };
  }

  /** Fields that name one root are one map. Here a map's place decides an inferred root, so they would be two. */
  private requireUnsharedRoots(head: EnumItem | StructItem, type: Type): void {
    const params = this.declarations.paramsOf(head);
    const variants = head.kind === "enum" ? [...head.variants.keys()] : [undefined];
    for (const [index, param] of params.entries()) {
      if (!isInferredRoot(nth(argsOf(type), index))) continue;
      const fields = variants.flatMap((variant) => this.declarations.fieldsOf(applied(head, params), variant) ?? []);
      const uses = (part: Type): number => argsOf(part).reduce((sum, arg) => sum + uses(arg), Number(part === param));
      if (uses(builtin("tuple", ...fields.map((field) => field.type))) > 1) {
        unsupported(head.span, "an inferred layout root that several fields share");
      }
    }
  }

  private compute(type: Type, span: Span, depth: number): Shape {
    const name = show(type);
    const head = headOf(type) ?? fail(span, `cannot infer the type \`${name}\``);
    if (head.kind === "scalar")
      return { kind: "scalar", name, words: 1, abi: head.abi, bits: head.bits, signed: head.signed };
    if (head.kind === "contract") fail(span, `\`${name}\` is a contract, not a value; hold its \`Address\``);
    if (head.kind === "enum" || head.kind === "struct") this.requireUnsharedRoots(head, type);
    if (head.kind === "enum") return this.enum(head, type, span, depth);
    if (head.kind === "struct" || head.name === "tuple" || head.name === "never") return this.record(type, span, depth);
    const part = (index: number) => this.of(nth(argsOf(type), index), span, depth);
    if (head.name === "mut")
      return { kind: "scalar", name, words: 1, abi: "", bits: 256, signed: false, isReference: true };
    const size = resolve(nth(argsOf(type), -1));
    if (head.name === "StorageMap") {
      if (part(0).holdsMap) fail(span, "a `StorageMap` cannot be a key");
      const root = size.kind === "length" && !isInferredRoot(size) ? size.value : undefined;
      return { kind: "map", name, words: 1, holdsMap: true, key: part(0), value: part(1), root };
    }
    const length = size.kind === "length" ? Number(size.value) : fail(span, `cannot infer the length in \`${name}\``);
    if (head.name !== "array") {
      return {
        kind: "string",
        name,
        words: 1 + Math.ceil(length / 32),
        capacity: length,
        isExact: head.name === "str",
      };
    }
    const item = part(0);
    return { kind: "array", name, words: item.words * length, holdsMap: item.holdsMap, item, length };
  }
}
