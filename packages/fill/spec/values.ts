/** Readers for the values that tests write in specs. */

import { badValue, checkKeys, InputError, isPlainObject, parseList } from "../../support/index.js";
import {
  type Address,
  bytesToBigInt,
  bytesToHex,
  type ExceptionName,
  type Hash,
  type Hex,
  MAX_UINT256,
  parseAddress,
  parseExceptionName,
  parseInteger,
  parseQuantity,
  type Quantity,
  wordToAddress,
  wordToHash,
} from "../../types/index.js";

/** An EOA, or anything else that has an address. */
interface Addressed {
  readonly address: Address;
}

/** A number stands for a small address, such as a precompile's. */
export type AddressLike = Address | Addressed | bigint | number;

/** A 256-bit value. A negative one wraps, and bytes are padded on the left. */
export type Word = Quantity | boolean | Uint8Array | Addressed;

/** One exception, or a list of which any one will do. */
export type ExpectedException = ExceptionName | readonly ExceptionName[];

/** The keys of a spec type, which the compiler holds complete. */
export function keysOf<Spec>(keys: Record<keyof Spec, true>): readonly string[] {
  return Object.keys(keys);
}

/** Refuses anything but a plain object with known keys. */
export function checkSpec(value: unknown, known: readonly string[], field: string): void {
  if (!isPlainObject(value)) throw badValue(field, "an object", value);
  checkKeys(value, known, field);
}

/** Reads a field that the test may leave out. Unlike in JSON files, `null` is a value. */
export function ifGiven<T>(value: unknown, field: string, parse: (value: unknown, field: string) => T): T | undefined {
  return value === undefined ? undefined : parse(value, field);
}

function isAddressed(value: unknown): value is Addressed {
  return typeof value === "object" && value !== null && "address" in value;
}

export function parseAddressLike(value: unknown, field: string): Address {
  if (typeof value === "number" || typeof value === "bigint") return wordToAddress(parseQuantity(value, field, 160));
  return parseAddress(isAddressed(value) ? value.address : value, field);
}

export function parseWord(value: unknown, field: string): bigint {
  if (typeof value === "boolean") return BigInt(value);
  if (isAddressed(value)) return BigInt(parseAddress(value.address, field));
  const integer = value instanceof Uint8Array ? bytesToBigInt(value) : parseInteger(value, field);
  if (integer > MAX_UINT256 || integer < -(2n ** 255n)) throw badValue(field, "at most 256 bits", value);
  return integer < 0n ? integer & MAX_UINT256 : integer;
}

export function parseWordHash(value: unknown, field: string): Hash {
  return wordToHash(parseWord(value, field));
}

export function parseUint64(value: unknown, field: string): bigint {
  return parseQuantity(value, field, 64);
}

export function parseUint256(value: unknown, field: string): bigint {
  return parseQuantity(value, field, 256);
}

export function parseExceptions(value: unknown, field: string): ExceptionName[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) return [parseExceptionName(value, field)];
  if (value.length === 0) throw new InputError(`${field}: the list is empty; leave the field out to expect success`);
  return parseList(value, field, parseExceptionName);
}

/** The entries of a plain object or of a map. */
export function entriesOf(value: unknown, field: string): [unknown, unknown][] {
  if (value instanceof Map) return [...value];
  if (!isPlainObject(value)) throw badValue(field, "an object or a Map", value);
  return Object.entries(value);
}

/** Reads an object or a map that is keyed by address. */
export function parseByAddress<T>(
  value: unknown,
  field: string,
  parse: (value: unknown, field: string) => T,
): Map<Address, T> {
  const parsed = new Map<Address, T>();
  for (const [key, entry] of entriesOf(value, field)) {
    const address = parseAddressLike(key, `${field}: key`);
    if (parsed.has(address)) throw new InputError(`${field}: ${address} is listed twice`);
    parsed.set(address, parse(entry, `${field}[${address}]`));
  }
  return parsed;
}

/** A value as messages show it: numbers in both bases, long bytes cut short. */
export function show(value: bigint | number | boolean | Hex | Uint8Array | null | undefined): string {
  if (value === null || value === undefined) return "none";
  if (value instanceof Uint8Array) {
    return value.length <= 64 ? bytesToHex(value) : `${bytesToHex(value.subarray(0, 64))}... (${value.length} bytes)`;
  }
  if (typeof value !== "bigint" || value < 10n) return String(value);
  return value < 2n ** 96n ? `${value} (0x${value.toString(16)})` : `0x${value.toString(16)}`;
}
