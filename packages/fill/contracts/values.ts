/** Reads the values that tests give for a contract's arguments, events and storage. */
import { badValue, didYouMean, InputError, isPlainObject, parseString } from "../../support/index.js";
import { bytesToBigInt, parseInteger } from "../../types/index.js";
import { type AddressLike, parseAddressLike, parseBoolean } from "../spec/values.js";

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
  const number = value instanceof Uint8Array ? bytesToBigInt(value) : parseInteger(value, field);
  const bits = type === "bytes32" ? 256 : Number(type.replace(/\D/g, ""));
  const wrapped = type.startsWith("int") ? BigInt.asIntN(bits, number) : BigInt.asUintN(bits, number);
  if (wrapped !== number) throw badValue(field, `a value of ${type}`, value);
  return number;
}

export function parseText(value: unknown, field: string): Uint8Array {
  return new TextEncoder().encode(parseString(value, field));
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

export function parseItems(value: unknown, length: number, field: string): readonly unknown[] {
  if (!Array.isArray(value) || value.length !== length) throw badValue(field, `a list of ${length}`, value);
  return value;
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
