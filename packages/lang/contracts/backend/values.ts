/** Builds and takes apart records, enums and constants, in the layout that shape.ts describes. */
import { bigIntToBytes, bytesToBigInt, concatBytes, paddedSlice } from "../../../types/index.js";
import type { Shape, ShapeOf } from "../check/shape.js";
import { nth } from "../syntax/source.js";
import { advance, type Builder, frozen, type Location, load, NOTHING, valued } from "./builder.js";
import { op, type Word } from "./words.js";

/** A value with its layout. */
export interface Value {
  readonly shape: Shape;
  readonly location: Location;
}

const MAX_PUSHED_WORDS = 4;

export function fieldValues(shape: ShapeOf<"record">, location: Location): Value[] {
  return shape.fields.map((field) => ({ shape: field.shape, location: advance(location, field.offset) }));
}

function writeParts(builder: Builder, to: Location, parts: readonly Value[]): void {
  let offset = 0;
  for (const { shape, location } of parts) {
    builder.copy(advance(to, offset), location, shape);
    offset += shape.words;
  }
}

/** Lays values one after another. */
export function joined(builder: Builder, parts: readonly Value[]): Location {
  const sized = parts.filter(({ shape }) => shape.words > 0);
  if (sized.length <= 1) return sized[0]?.location ?? NOTHING;
  const whole = builder.reserve(sized.reduce((words, { shape }) => words + shape.words, 0));
  writeParts(builder, whole, sized);
  return frozen(whole);
}

export function variantValue(
  builder: Builder,
  shape: ShapeOf<"enum">,
  index: number,
  parts: readonly Value[],
): Location {
  const { words } = nth(shape.variants, index).payload;
  if (shape.payloadBits !== undefined) {
    return valued(op("OR", op("SHL", shape.payloadBits, index), words === 0 ? 0 : load(joined(builder, parts))));
  }
  const whole = builder.reserve(shape.words);
  builder.store(whole, index);
  writeParts(builder, advance(whole, 1), parts);
  builder.clear(advance(whole, 1 + words), shape.words - 1 - words);
  return frozen(whole);
}

export function tagOf(shape: ShapeOf<"enum">, location: Location): Word {
  return shape.payloadBits === undefined ? load(location) : op("SHR", shape.payloadBits, load(location));
}

export function payloadOf(shape: ShapeOf<"enum">, location: Location): Location {
  if (shape.payloadBits === undefined) return advance(location, 1);
  const at = op("AND", load(location), (1n << BigInt(shape.payloadBits)) - 1n);
  return { space: "value", at, isFrozen: location.isFrozen };
}

export function constantValue(builder: Builder, words: readonly bigint[], size = words.length): Location {
  if (size <= 1) return valued(words[0] ?? 0);
  const location = builder.reserve(size);
  if (words.length <= MAX_PUSHED_WORDS)
    for (const [index, value] of words.entries()) builder.store(advance(location, index), value);
  else
    builder.emit({
      kind: "copyData",
      to: location.at,
      bytes: concatBytes(words.map((value) => bigIntToBytes(value, 32))),
    });
  builder.clear(advance(location, words.length), size - words.length);
  return frozen(location);
}

/** A string's length, then its bytes. */
export function stringWords(bytes: Uint8Array): bigint[] {
  const count = Math.ceil(bytes.length / 32);
  return [
    BigInt(bytes.length),
    ...Array.from({ length: count }, (_, index) => bytesToBigInt(paddedSlice(bytes, 32 * index, 32))),
  ];
}

/** A value at a memory address, for the opcodes that need one. */
export function inMemory(builder: Builder, { shape, location }: Value): Location {
  return location.space === "memory" ? location : frozen(builder.duplicate(location, shape));
}

export function hashOfString(builder: Builder, value: Value): Word {
  const location = inMemory(builder, value);
  return builder.save(op("SHA3", advance(location, 1).at, load(location)));
}

/** Unused bits and words are always zero, so equal values have equal words. */
export function equal(builder: Builder, words: number, a: Location, b: Location): Word {
  if (words === 1) return op("EQ", load(a), load(b));
  const difference = builder.variable(0);
  builder.times(words, (index) =>
    builder.store(difference, op("OR", load(difference), op("XOR", load(advance(a, index)), load(advance(b, index))))),
  );
  return op("ISZERO", load(difference));
}
