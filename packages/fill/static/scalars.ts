/** Numbers and hex as fillers write them. Errors give the cause only; `Field.read` adds the place. */

import { InputError } from "../../support/index.js";
import { type Address, type Hex, hexToBytes } from "../../types/index.js";

/** Marks a number that is meant to be too wide for its field. */
const OVERSIZED = /^0x:bigint\s+/i;
const MAX_DIGITS = 4096;

export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);
}

/** Decimal, unless it starts with `0x` or holds a letter from a to f. Nothing at all is zero. */
export function parseNumber(text: string, bits = 256): bigint {
  const written = text.trim();
  const digits = written.replace(OVERSIZED, "").replaceAll("_", "");
  if (!/^(0x)?[0-9a-f]*$/i.test(digits)) throw new InputError(`expected a decimal or hex number, got ${quoted(text)}`);
  if (digits.length > MAX_DIGITS) throw new InputError(`a number may have at most ${MAX_DIGITS} digits`);
  if (/^[1-9]e\d\d?$/i.test(digits)) {
    throw new InputError(`${digits} would be read as hex; write 0x${digits}, or the decimal number in full`);
  }
  const value = /^\d*$/.test(digits) ? BigInt(digits) : BigInt(`0x0${digits.replace(/^0x/i, "")}`);
  if (value >> BigInt(bits) !== 0n && !OVERSIZED.test(written)) {
    throw new InputError(`${quoted(text)} does not fit in ${bits} bits`);
  }
  return value;
}

function hexDigits(text: string): string {
  return text.trim().replace(/^0x/i, "").toLowerCase();
}

export function parseFixedBytes(text: string, size: number): Hex {
  const digits = hexDigits(text);
  if (digits.length === 2 * size && /^[0-9a-f]*$/.test(digits)) return `0x${digits}`;
  throw new InputError(`expected ${size} bytes of hex, got ${quoted(text)}`);
}

export function parseAddressText(text: string): Address {
  return parseFixedBytes(text, 20);
}

export function parseHexBytes(text: string): Uint8Array {
  const digits = hexDigits(text);
  const stray = /[^0-9a-f]/.exec(digits)?.[0];
  if (stray) throw new InputError(`${quoted(stray)} is not a hex digit`);
  if (digits.length % 2 === 1) throw new InputError(`hex bytes need an even number of digits, got ${digits.length}`);
  return hexToBytes(`0x${digits}`);
}
