/** Readers for the protocol's values, as users and files give them. Each error names the field and the cause. */
import { badValue, InputError } from "../support/index.js";
import { type Address, digitsToBytes, EMPTY_BYTES, type Hash, type Hex } from "./bytes.js";

/** A `bigint`, a safe integer, or a hex string. */
export type Quantity = bigint | number | Hex;

/** An integer of either sign. Strings are hex with `0x`, or decimal as in t8n input. */
export function parseInteger(value: unknown, field: string): bigint {
  if (typeof value === "bigint") return value;
  if (typeof value === "number" && Number.isSafeInteger(value)) return BigInt(value);
  if (typeof value === "number" && Number.isInteger(value)) {
    throw new InputError(`${field}: ${value} is too large to be exact as a number; write a bigint, such as 10n ** 18n`);
  }
  if (typeof value === "string" && /^(0x[0-9a-f]+|\d+)$/i.test(value)) return BigInt(value);
  if (value === "0x") return 0n;
  throw badValue(field, "an integer", value);
}

/** A non-negative integer, of at most `bits` bits when that is given. */
export function parseQuantity(value: unknown, field: string, bits?: number): bigint {
  const quantity = parseInteger(value, field);
  if (quantity < 0n) throw badValue(field, "a non-negative integer", value);
  if (bits !== undefined && quantity >> BigInt(bits) !== 0n) throw badValue(field, `at most ${bits} bits`, value);
  return quantity;
}

export function parseBytes(value: unknown, field: string): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (value === "" || value === "0x") return EMPTY_BYTES;
  if (typeof value === "string") {
    const hex: Hex = /^0x/i.test(value) ? (value as Hex) : `0x${value}`;
    const bytes = digitsToBytes(hex.slice(2));
    // Decoding stops at the first bad digit, and keeps only the low byte of a character that is not ASCII.
    if (2 * bytes.length + 2 === hex.length && Buffer.byteLength(hex) === hex.length) return bytes;
  }
  throw badValue(field, "hex bytes with an even number of digits", value);
}

/** Lowercase hex of exactly `size` bytes. The `0x` is optional. */
export function parseFixedHex(value: unknown, field: string, size: number): Hex {
  if (typeof value === "string" && value.length === 2 + 2 * size && /^0x[0-9a-f]*$/.test(value)) return value as Hex;
  const digits = typeof value === "string" ? /^(?:0x)?([0-9a-f]*)$/i.exec(value)?.[1] : undefined;
  if (digits?.length !== 2 * size) throw badValue(field, `${size} bytes of hex`, value);
  return `0x${digits.toLowerCase()}`;
}

export function parseAddress(value: unknown, field: string): Address {
  return parseFixedHex(value, field, 20);
}

export function parseHash(value: unknown, field: string): Hash {
  return parseFixedHex(value, field, 32);
}
