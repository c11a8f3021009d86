/** Reads the values that tests give for a contract's arguments, events and storage. */
import { badValue, didYouMean, InputError, isPlainObject, parseBoolean, parseString } from "../../support/index.js";
import { bytesToBigInt, type Hex, hexToBytes, parseInteger } from "../../types/index.js";
import { type AddressLike, parseAddressLike } from "../spec/values.js";

/**
 * A number, a boolean, a string, an address or an account. An array or a tuple is a list, and a struct an object.
 * A variant is its name, or `{ Name: payload }`. A map is a `Map`, or a list of key and value pairs.
 */
export type ContractValue =
  | bigint
  | number
  | boolean
  | string
  | Uint8Array
  | AddressLike
  | readonly ContractValue[]
  | ReadonlyMap<ContractValue, ContractValue>
  | { readonly [name: string]: ContractValue };

export function unknownName(field: string, what: string, name: string, known: readonly string[]): InputError {
  const hint = didYouMean(name, known) || ` Known: ${[...new Set(known)].join(", ") || "none"}.`;
  return new InputError(`${field}: no ${what} "${name}".${hint}`);
}

/** `type` is the scalar's name in the ABI. A negative number stays negative. */
export function parseScalar(value: unknown, type: string, field: string): bigint {
  if (type === "bool") return BigInt(parseBoolean(value, field));
  if (type === "address") return BigInt(parseAddressLike(value, field));
  const size = Number(/^bytes(\d+)$/.exec(type)?.[1]);
  // A short run of bytes would be padded on the right by Solidity, and on the left as a number.
  const isBytes = value instanceof Uint8Array || (typeof value === "string" && value.startsWith("0x"));
  if (size < 32 && isBytes && parseByteString(value, field).length !== size)
    throw badValue(field, `${size} bytes`, value);
  const number = value instanceof Uint8Array ? bytesToBigInt(value) : parseInteger(value, field);
  const bits = size ? 8 * size : Number(/^u?int(\d+)$/.exec(type)?.[1]);
  if (!bits) throw new InputError(`${field}: the helpers cannot encode the type ${type}`);
  const wrapped = type.startsWith("int") ? BigInt.asIntN(bits, number) : BigInt.asUintN(bits, number);
  if (wrapped !== number) throw badValue(field, `a value of ${type}`, value);
  return number;
}

export function parseText(value: unknown, field: string): Uint8Array {
  return new TextEncoder().encode(parseString(value, field));
}

export function parseByteString(value: unknown, field: string): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (typeof value !== "string" || !/^0x([\da-f]{2})*$/i.test(value))
    throw badValue(field, "bytes, or their hex", value);
  return hexToBytes(value as Hex);
}

/** The members of a tuple or a struct, in order. */
export function parseMembers(value: unknown, names: readonly string[], field: string): readonly unknown[] {
  if (Array.isArray(value) && value.length === names.length) return value;
  if (!isPlainObject(value))
    throw badValue(field, `${names.length} values (${names.map((name) => name || "_").join(", ")})`, value);
  const stray = Object.keys(value).find((name) => !names.includes(name));
  if (stray !== undefined) throw unknownName(field, "field", stray, names);
  const missing = names.find((name) => value[name] === undefined);
  if (missing !== undefined) throw new InputError(`${field}.${missing}: missing`);
  return names.map((name) => value[name]);
}

/** With no length, any list passes. */
export function parseItems(value: unknown, length: number | undefined, field: string): readonly unknown[] {
  if (Array.isArray(value) && value.length === (length ?? value.length)) return value;
  throw badValue(field, length === undefined ? "a list" : `a list of ${length}`, value);
}

/** The entries of a map. */
export function parseEntries(value: unknown, field: string): Iterable<readonly unknown[]> {
  if (value instanceof Map) return value;
  if (isPlainObject(value)) return Object.entries(value);
  if (!Array.isArray(value)) throw badValue(field, "a Map, or a list of key and value pairs", value);
  return value.map((pair) => parseItems(pair, 2, field));
}

export function parseVariant(
  value: unknown,
  names: readonly string[],
  field: string,
): { index: number; payload: unknown } {
  const [entry, extra] =
    typeof value === "string" ? [[value, undefined] as const] : isPlainObject(value) ? Object.entries(value) : [];
  if (!entry || extra)
    throw badValue(field, `a variant: its name, or { Name: payload }, of ${names.join(", ")}`, value);
  const [name, payload] = entry;
  if (!names.includes(name)) throw unknownName(field, "variant", name, names);
  return { index: names.indexOf(name), payload };
}
