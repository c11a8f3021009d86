/** A shape describes a value once. Its RLP, its JSON, its default and the checks on it all follow from that. */
import { badValue, isPlainObject, parseList, parseObject } from "../support/index.js";
import { bytesToHex, EMPTY_BYTES, evenHex, type Hex } from "./bytes.js";
import { parseBytes, parseFixedHex, parseQuantity } from "./parse.js";
import type { RlpInput, RlpItem } from "./rlp.js";
import { type FieldFaults, readBytes, readFixedHex, readInteger, readList } from "./rlp-fields.js";

/** An integer is a `bigint`. Bytes of a fixed length are lowercase hex, and those of any length a `Uint8Array`. */
export type ScalarShape = `uint${8 | 16 | 32 | 64 | 128 | 256}` | `bytes${number}` | "bytes" | "address" | "hash";

/** A recipient is an address or null. A transaction is its encoding, which a test may give as a transaction's spec. */
export type LeafShape = ScalarShape | "recipient" | "transaction";

/** `[shape]` is a list of any length. An object is a record, encoded as the list of its values. */
export type Shape = LeafShape | readonly [Shape] | RecordShape;

export interface RecordShape {
  readonly [name: string]: Shape;
}

export type Scalar = bigint | Hex | Uint8Array;
export type Value = Scalar | null | readonly Value[] | Values;

/** A record's keys are in the order of its shape, so a value can be encoded without the shape. */
export interface Values {
  readonly [name: string]: Value;
}

export interface Field<FieldShape extends Shape = Shape> {
  readonly name: string;
  readonly shape: FieldShape;
}

export function isListShape(shape: Shape): shape is readonly [Shape] {
  return Array.isArray(shape);
}

/** An integer of at most `size` bytes, a string of exactly `size` bytes, or any bytes. */
export type Layout = { readonly kind: "integer" | "fixed"; readonly size: number } | { readonly kind: "bytes" };

const layouts = new Map<string, Layout>([
  ["bytes", { kind: "bytes" }],
  ["transaction", { kind: "bytes" }],
  ["address", { kind: "fixed", size: 20 }],
  ["recipient", { kind: "fixed", size: 20 }],
  ["hash", { kind: "fixed", size: 32 }],
  ...[1, 2, 4, 8, 16, 32].map((size) => [`uint${8 * size}`, { kind: "integer", size }] as const),
]);

export function layoutOf(shape: LeafShape): Layout {
  return layouts.get(shape) ?? { kind: "fixed", size: Number(shape.slice("bytes".length)) };
}

export function isScalarShape(shape: unknown): shape is ScalarShape {
  if (typeof shape !== "string" || shape === "recipient" || shape === "transaction") return false;
  return layouts.has(shape) || /^bytes(0|[1-9]\d{0,3})$/.test(shape);
}

/** Throws for anything but a shape. */
export function checkShape(shape: unknown, field: string): void {
  if (Array.isArray(shape) && shape.length === 1) checkShape(shape[0], `${field}[0]`);
  else if (isPlainObject(shape)) {
    for (const [name, member] of Object.entries(shape)) {
      // JavaScript would move a key that is a number to the front.
      if (!/^[A-Za-z]/.test(name)) throw badValue(`${field}: key`, "a name", name);
      checkShape(member, `${field}.${name}`);
    }
  } else if (!isScalarShape(shape) && shape !== "recipient" && shape !== "transaction") {
    throw badValue(field, 'a shape, such as "uint64", "bytes", "address", ["hash"] or { to: "address" }', shape);
  }
}

function mapRecord<From, To>(record: { readonly [name: string]: From }, map: (member: From, name: string) => To) {
  const mapped: Record<string, To> = {};
  for (const name in record) mapped[name] = map(record[name] as From, name);
  return mapped;
}

export function zeroOf(shape: Shape): Value {
  if (typeof shape !== "string") return isListShape(shape) ? [] : mapRecord(shape, zeroOf);
  if (shape === "recipient") return null;
  const layout = layoutOf(shape);
  if (layout.kind === "bytes") return EMPTY_BYTES;
  return layout.kind === "integer" ? 0n : `0x${"00".repeat(layout.size)}`;
}

/** How one source of values, such as JSON or a test, spells them. */
export interface Spelling {
  leaf(shape: LeafShape, value: unknown, field: string): Value;
  record(value: unknown, field: string, names: readonly string[]): Record<string, unknown>;
}

/** An integer may be too wide for its shape, so that an invalid fixture can be read. */
const PLAIN: Spelling = {
  record: parseObject,
  leaf(shape, value, field) {
    if (shape === "recipient" && (value === null || value === "")) return null;
    const layout = layoutOf(shape);
    if (layout.kind === "bytes") return parseBytes(value, field);
    if (layout.kind === "integer") return parseQuantity(value, field);
    return parseFixedHex(value instanceof Uint8Array ? bytesToHex(value) : value, field, layout.size);
  },
};

/** Reads JSON, or what an EIP's function has returned. */
export function parseValue(shape: Shape, value: unknown, field: string, spelling = PLAIN): Value {
  if (typeof shape === "string") return spelling.leaf(shape, value, field);
  if (isListShape(shape)) return parseList(value, field, (item, at) => parseValue(shape[0], item, at, spelling));
  const record = spelling.record(value, field, Object.keys(shape));
  return mapRecord(shape, (member, name) => parseValue(member, record[name], `${field}.${name}`, spelling));
}

/** Strict decoding. Every fault is a `Rejection`. */
export function valueFromRlp(shape: Shape, item: RlpItem | undefined, name: string, faults: FieldFaults): Value {
  if (typeof shape === "string") {
    const layout = layoutOf(shape);
    if (layout.kind === "bytes") return readBytes(item, name, faults);
    if (shape === "recipient" && readBytes(item, name, faults).length === 0) return null;
    return (layout.kind === "integer" ? readInteger : readFixedHex)(item, name, faults, layout.size);
  }
  if (isListShape(shape)) return readList(item, name, faults).map((each) => valueFromRlp(shape[0], each, name, faults));
  const items = readList(item, name, faults, Object.keys(shape).length).values();
  return mapRecord(shape, (member, key) => valueFromRlp(member, items.next().value, `${name} ${key}`, faults));
}

export function valueRlp(value: Value): RlpInput {
  if (value === null) return EMPTY_BYTES;
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  return (Array.isArray(value) ? value : Object.values(value)).map(valueRlp);
}

/** @param hex How numbers are written: engine payloads and t8n input take `minimalHex`. */
export function valueToJson(value: Value, hex = evenHex): unknown {
  if (value === null) return "";
  if (typeof value !== "object") return typeof value === "bigint" ? hex(value) : value;
  if (value instanceof Uint8Array) return bytesToHex(value);
  if (Array.isArray(value)) return value.map((item) => valueToJson(item, hex));
  return mapRecord(value as Values, (member) => valueToJson(member, hex));
}

export function valuesToJson(values: Values, hex = evenHex): Record<string, unknown> {
  return mapRecord(values, (value) => valueToJson(value, hex));
}

/** Whether an integer fits its shape. Other values have their width from being read. */
export function fitsShape(shape: ScalarShape, value: Value | undefined): boolean {
  const layout = layoutOf(shape);
  return layout.kind !== "integer" || typeof value !== "bigint" || value >> BigInt(8 * layout.size) === 0n;
}

/** A field of an object that holds the fields of EIPs beside its own. */
export function fieldOf(holder: object, name: string): Value | undefined {
  return (holder as Partial<Values>)[name];
}

/** Those of `fields` that `holder` has, in their order. */
export function pickFields(holder: object, fields: readonly Field[]): Values {
  const picked: Record<string, Value> = {};
  for (const { name } of fields) {
    const value = fieldOf(holder, name);
    if (value !== undefined) picked[name] = value;
  }
  return picked;
}

/** Each of `fields`, with zero or an empty list for one that `holder` lacks. */
export function completeFields(holder: object, fields: readonly Field[]): Values {
  const complete: Record<string, Value> = {};
  for (const { name, shape } of fields) complete[name] = fieldOf(holder, name) ?? zeroOf(shape);
  return complete;
}
