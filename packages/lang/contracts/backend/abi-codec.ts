/**
 * Writes the code that encodes and decodes the Solidity ABI (https://docs.soliditylang.org/en/latest/abi-spec.html).
 * Every type has a largest size, so buffers are frame words.
 */
import type { OpcodeName } from "../../../forks/index.js";
import { enumMembers, payloadShape } from "../abi-types.js";
import { type Shape, type ShapeOf, someShape } from "../check/shape.js";
import { nth } from "../syntax/source.js";
import { REFUSAL } from "./aborts.js";
import { exceeds } from "./arithmetic.js";
import { advance, type Builder, frozen, type Location, load, valued } from "./builder.js";
import { fieldValues, joined, payloadOf, tagOf, type Value, variantValue } from "./values.js";
import { type Operand, op, type Word, word } from "./words.js";

/** A stretch of memory, as LOG, CALL and RETURN take it. */
export type Bytes = [start: Word, size: Word];

/** Where encoded data comes from. */
export interface Input {
  readonly start: Operand;
  readonly size: OpcodeName;
  readonly copy: OpcodeName;
}

export const CALLDATA: Input = { start: 4, size: "CALLDATASIZE", copy: "CALLDATACOPY" };
export const RETURN_DATA: Input = { start: 0, size: "RETURNDATASIZE", copy: "RETURNDATACOPY" };
export const CONSTRUCTOR_ARGUMENTS: Input = { start: { kind: "codeEnd" }, size: "CODESIZE", copy: "CODECOPY" };

function isDynamic(shape: Shape): boolean {
  return someShape(shape, ({ kind }) => kind === "string");
}

function sum(shapes: readonly Shape[], measure: (shape: Shape) => number): number {
  return shapes.reduce((total, shape) => total + measure(shape), 0);
}

/** Adds up `measure` over a record's, an array's or an enum's members. Other types count their own words. */
function overMembers(shape: Shape, measure: (member: Shape) => number): number {
  if (shape.kind === "array") return shape.length * measure(shape.item);
  if (shape.kind === "record")
    return sum(
      shape.fields.map((field) => field.shape),
      measure,
    );
  return shape.kind === "enum" ? sum(enumMembers(shape).shapes, measure) : shape.words;
}

/** The words that a value takes among the heads of the tuple that holds it. */
function headWords(shape: Shape): number {
  return isDynamic(shape) ? 1 : overMembers(shape, headWords);
}

function largestWords(shape: Shape): number {
  return Number(isDynamic(shape)) + overMembers(shape, largestWords);
}

function memory(at: Word): Location {
  return { space: "memory", at };
}

/** Writes a member's head, and its tail at `tail` if it has one. */
function encodeMember(builder: Builder, value: Value, head: Word, start: Word, tail: Location | undefined): void {
  builder.scoped(() => {
    if (!tail || !isDynamic(value.shape)) encodeValue(builder, value, head);
    else {
      // The head of a dynamic member is the offset of its tail from the start of the tuple.
      builder.store(memory(head), op("SUB", load(tail), start));
      builder.store(tail, encodeValue(builder, value, load(tail)));
    }
  });
}

/** Returns the address at which the encoding ends. */
function encodeTuple(builder: Builder, values: readonly Value[], start: Word): Word {
  const shapes = values.map(({ shape }) => shape);
  const endOfHeads = op("ADD", start, 32 * sum(shapes, headWords));
  const tail = shapes.some(isDynamic) ? builder.variable(endOfHeads) : undefined;
  let offset = 0;
  for (const value of values) {
    encodeMember(builder, value, op("ADD", start, offset), start, tail);
    offset += 32 * headWords(value.shape);
  }
  return tail ? load(tail) : endOfHeads;
}

function encodeEnum(builder: Builder, shape: ShapeOf<"enum">, location: Location, at: Word): Word {
  const { shapes, memberOf } = enumMembers(shape);
  const tag = builder.reusable(tagOf(shape, location));
  const members = shapes.map((member, position): Value => {
    if (position === 0) return { shape: member, location: valued(tag) };
    const payload = builder.reserve(member.words);
    builder.clear(payload, member.words);
    const isUsed = memberOf.reduce(
      (found: Word, own, index) => (own === position ? op("OR", found, op("EQ", tag, index)) : found),
      word(0),
    );
    builder.when(isUsed, () => builder.copy(payload, payloadOf(shape, location), member));
    return { shape: member, location: payload };
  });
  return encodeTuple(builder, members, at);
}

function encodeValue(builder: Builder, { shape, location }: Value, at: Word): Word {
  if (shape.kind === "record") return encodeTuple(builder, fieldValues(shape, location), at);
  if (shape.kind === "enum") return encodeEnum(builder, shape, location, at);
  if (shape.kind === "array") {
    const stride = 32 * headWords(shape.item);
    const tail = builder.variable(op("ADD", at, stride * shape.length));
    builder.times(shape.length, (index) => {
      const item = { shape: shape.item, location: advance(location, op("MUL", index, shape.item.words)) };
      encodeMember(builder, item, op("ADD", at, op("MUL", index, stride)), at, tail);
    });
    return load(tail);
  }
  // A string is copied to its full capacity; the next tail overwrites what it does not need.
  builder.copy(memory(at), location, shape);
  return op("ADD", at, shape.kind === "string" ? op("SHL", 5, op("SHR", 5, op("ADD", load(memory(at)), 63))) : 32);
}

/** Encodes values as a tuple. `prefix` leaves room before it, for a selector or for init code. */
export function encode(builder: Builder, values: readonly Value[], prefix = 0): Bytes {
  const shapes = values.map(({ shape }) => shape);
  const prefixWords = Math.ceil(prefix / 32);
  const buffer = builder.reserve(prefixWords + sum(shapes, largestWords));
  const start = op("ADD", buffer.at, 32 * prefixWords - prefix);
  const end = encodeTuple(builder, values, advance(buffer, prefixWords).at);
  return [start, shapes.some(isDynamic) ? op("SUB", end, start) : word(prefix + 32 * sum(shapes, headWords))];
}

export function encodeWithSelector(builder: Builder, selector: Operand, values: readonly Value[]): Bytes {
  const [start, size] = encode(builder, values, 32);
  builder.store(memory(start), selector);
  return [op("ADD", start, 28), op("SUB", size, 28)];
}

/** Reverts, as Solidity does, on data that is too short, points outside itself, or has bits that its type lacks. */
class Decoder {
  constructor(
    private readonly builder: Builder,
    private readonly input: Input,
  ) {}

  requireUpTo(end: Word): void {
    this.builder.abort(REFUSAL, op("LT", op(this.input.size), end));
  }

  private read(at: Word): Word {
    if (this.input === CALLDATA) return this.builder.save(op("CALLDATALOAD", at));
    const scratch = this.builder.reserve(1);
    this.builder.run(this.input.copy, scratch.at, at, 32);
    return load(scratch);
  }

  private member(shape: Shape, head: Word, start: Word): Location {
    if (!isDynamic(shape)) return this.value(shape, head);
    const offset = this.read(head);
    this.builder.abort(REFUSAL, op("SHR", 64, offset));
    const at = this.builder.save(op("ADD", start, offset));
    this.requireUpTo(op("ADD", at, shape.kind === "string" ? 32 : 32 * overMembers(shape, headWords)));
    return this.value(shape, at);
  }

  tuple(shapes: readonly Shape[], start: Word): Value[] {
    let offset = 0;
    return shapes.map((shape) => {
      const head = op("ADD", start, offset);
      offset += 32 * headWords(shape);
      return { shape, location: this.member(shape, head, start) };
    });
  }

  private enum(shape: ShapeOf<"enum">, at: Word): Location {
    const { builder } = this;
    const { shapes, memberOf } = enumMembers(shape);
    const tag = this.read(at);
    builder.abort(REFUSAL, op("GT", tag, shape.variants.length - 1));
    if (shapes.length === 1) return frozen(valued(tag));
    const result = builder.reserve(shape.words);
    for (const [index, position] of memberOf.entries()) {
      builder.when(op("EQ", tag, index), () => {
        const head = op("ADD", at, 32 * sum(shapes.slice(0, position), headWords));
        const payload = payloadShape(shape, index);
        const parts =
          position === undefined ? [] : [{ shape: payload, location: this.member(nth(shapes, position), head, at) }];
        builder.copy(result, variantValue(builder, shape, index, parts), shape);
      });
    }
    return frozen(result);
  }

  private value(shape: Shape, at: Word): Location {
    const { builder } = this;
    if (shape.kind === "enum") return this.enum(shape, at);
    if (shape.kind === "record")
      return joined(
        builder,
        this.tuple(
          shape.fields.map((field) => field.shape),
          at,
        ),
      );
    if (shape.kind === "scalar") {
      const value = this.read(at);
      builder.abort(REFUSAL, exceeds(value, shape));
      return frozen(valued(value));
    }
    const result = builder.reserve(shape.words);
    if (shape.kind === "array") {
      const { item } = shape;
      builder.times(shape.length, (index) => {
        const head = op("ADD", at, op("MUL", index, 32 * headWords(item)));
        builder.copy(advance(result, op("MUL", index, item.words)), this.member(item, head, at), item);
      });
    } else if (shape.kind === "string") {
      const length = this.read(at);
      builder.abort(REFUSAL, op(shape.isExact ? "XOR" : "GT", length, shape.capacity));
      this.requireUpTo(op("ADD", op("ADD", at, 32), length));
      builder.store(result, length);
      builder.clear(advance(result, 1), shape.words - 1);
      builder.run(this.input.copy, advance(result, 1).at, op("ADD", at, 32), length);
    }
    return frozen(result);
  }
}

export function decode(builder: Builder, shapes: readonly Shape[], input: Input): Value[] {
  const decoder = new Decoder(builder, input);
  if (shapes.length > 0) decoder.requireUpTo(op("ADD", input.start, 32 * sum(shapes, headWords)));
  return decoder.tuple(shapes, word(input.start));
}

/** A function's results: nothing for `()`, a tuple's members one by one, and anything else alone. */
export function outputsOf(shape: Shape): readonly { name: string; shape: Shape; offset: number }[] {
  const isTuple = shape.kind === "record" && /^[(!]/.test(shape.name);
  return isTuple ? shape.fields : [{ name: "", shape, offset: 0 }];
}
