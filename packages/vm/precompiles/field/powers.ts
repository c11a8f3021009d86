/**
 * Products of powers by interleaved sliding windows, for field elements and, read additively, for points. Each exponent
 * is written in sparse odd digits. One pass from the top squares the product once for each place, and multiplies in a
 * table's entry for each digit that is not zero (Handbook of Applied Cryptography, 14.6).
 * https://cacr.uwaterloo.ca/hac/about/chap14.pdf
 */
import type { Pointer } from "./machine.js";

export interface Monoid {
  /** The bytes that a member takes. */
  readonly size: number;
  readonly identity: Pointer;
  copy(out: Pointer, from: Pointer): void;
  multiply(out: Pointer, a: Pointer, b: Pointer): void;
  squareTimes(value: Pointer, count: number): void;
  /** Multiplies by the inverse of `b`. Only signed exponents need it. */
  divide?(out: Pointer, a: Pointer, b: Pointer): void;
}

/** Digits from the lowest, each zero or odd. */
type Digits = Int8Array;

export interface Power {
  /** The base's odd powers: 1, 3, 5 and so on. */
  readonly table: Pointer;
  readonly digits: Digits;
}

/** Digits below 2^bits in size, which need a table of 2^(bits - 1) entries. Signed ones are sparser. */
export function digitsOf(exponent: bigint, bits: number, signed: boolean): Digits {
  const sign = exponent < 0n ? -1 : 1;
  const text = (exponent < 0n ? -exponent : exponent).toString(2);
  const bitAt = (index: number) => (index < text.length ? text.charCodeAt(text.length - 1 - index) & 1 : 0);
  const window = signed ? bits + 1 : bits;
  const digits = new Int8Array(text.length + 1);
  for (let index = 0, carry = 0; index <= text.length; index++) {
    if (bitAt(index) === carry) continue;
    let digit = carry;
    for (let offset = 0; offset < window; offset++) digit += bitAt(index + offset) << offset;
    carry = digit >> bits;
    digits[index] = sign * (digit - (carry << window));
    index += window - 1;
  }
  return digits;
}

/** Fills a table whose first entry is the base. It uses the place after the last entry as scratch. */
export function fillTable(monoid: Monoid, table: Pointer, entries: number): void {
  const end = table + entries * monoid.size;
  monoid.copy(end, table);
  monoid.squareTimes(end, 1);
  for (let entry = table + monoid.size; entry < end; entry += monoid.size)
    monoid.multiply(entry, entry - monoid.size, end);
}

/** `out` must lie outside the tables. */
export function productOfPowers(monoid: Monoid, out: Pointer, powers: readonly Power[]): void {
  monoid.copy(out, monoid.identity);
  let last: number | undefined;
  for (let index = Math.max(...powers.map(({ digits }) => digits.length)) - 1; index >= 0; index--) {
    for (const { table, digits } of powers) {
      const digit = index < digits.length ? (digits[index] as number) : 0;
      if (digit === 0) continue;
      if (last !== undefined && last > index) monoid.squareTimes(out, last - index);
      const entry = table + (Math.abs(digit) >> 1) * monoid.size;
      if (digit < 0) (monoid as Required<Monoid>).divide(out, out, entry);
      else if (last === undefined) monoid.copy(out, entry);
      else monoid.multiply(out, out, entry);
      last = index;
    }
  }
  if (last) monoid.squareTimes(out, last);
}

/** A function that raises to one exponent. */
export function fixedPower(
  monoid: Monoid & { allocate(members: number): Pointer },
  exponent: bigint,
  bits: number,
): (out: Pointer, base: Pointer) => void {
  const entries = 2 ** (bits - 1);
  const table = monoid.allocate(entries + 1);
  const powers = [{ table, digits: digitsOf(exponent, bits, monoid.divide !== undefined) }];
  return (out, base) => {
    monoid.copy(table, base);
    if (entries > 1) fillTable(monoid, table, entries);
    productOfPowers(monoid, out, powers);
  };
}
