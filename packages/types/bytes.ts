export type Hex = `0x${string}`;
/** Twenty bytes as lowercase hex, so that an address can be a key. */
export type Address = Hex;
/** Thirty-two bytes as lowercase hex. */
export type Hash = Hex;

export const EMPTY_BYTES: Uint8Array = new Uint8Array(0);
export const ZERO_ADDRESS: Address = `0x${"00".repeat(20)}`;
export const ZERO_HASH: Hash = `0x${"00".repeat(32)}`;
export const MAX_UINT64 = 2n ** 64n - 1n;
export const MAX_UINT256 = 2n ** 256n - 1n;

const POOL_SIZE = 8192;
let pool = new ArrayBuffer(POOL_SIZE);
let pooled = 0;

/** Zeroed bytes. A small array is a view of a shared buffer, since a buffer of its own costs ten times as much. */
export function allocateBytes(size: number): Uint8Array {
  if (size > POOL_SIZE / 4) return new Uint8Array(size);
  if (pooled + size > POOL_SIZE) [pool, pooled] = [new ArrayBuffer(POOL_SIZE), 0];
  const start = pooled;
  pooled += (size + 7) & ~7;
  return new Uint8Array(pool, start, size);
}

/** Up to this many bytes, a loop converts hex quicker than Node does. */
const SHORT_BYTES = 128;
const DIGITS = Buffer.from("0123456789abcdef");
const shortHex = Buffer.alloc(2 + 2 * SHORT_BYTES, "0x");

/** The bytes from `start` on. */
export function tailToHex(bytes: Uint8Array, start: number): Hex {
  const { length } = bytes;
  if (length > SHORT_BYTES) return `0x${Buffer.from(bytes.buffer, bytes.byteOffset, length).toString("hex", start)}`;
  if (length === 0) return "0x";
  let end = 2;
  for (let index = start; index < length; index++) {
    const byte = bytes[index] as number;
    shortHex[end++] = DIGITS[byte >> 4] as number;
    shortHex[end++] = DIGITS[byte & 0xf] as number;
  }
  return shortHex.toString("latin1", 0, end) as Hex;
}

export function bytesToHex(bytes: Uint8Array): Hex {
  return tailToHex(bytes, 0);
}

/** Writes the digits of `text` from `start` on, so that they end before `end`. There may be an odd number of them. */
export function writeDigits(text: string, start: number, target: Uint8Array, end: number): void {
  let from = text.length - 1;
  let to = end - 1;
  for (; from > start; from -= 2, to--) {
    // Strings come in too many layouts for V8 to look the method up quickly on each.
    const high = String.prototype.charCodeAt.call(text, from - 1);
    const low = String.prototype.charCodeAt.call(text, from);
    target[to] = (((high & 0xf) + 9 * (high >> 6)) << 4) | ((low & 0xf) + 9 * (low >> 6));
  }
  if (from === start) target[to] = (text.charCodeAt(from) & 0xf) + 9 * (text.charCodeAt(from) >> 6);
}

/** Decoding stops at the first pair that is not hex. */
export function digitsToBytes(digits: string): Uint8Array {
  const buffer = Buffer.from(digits, "hex");
  // A plain view, because `slice` on a Buffer does not copy.
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

/** For hex that is known to be well formed. Read users' input with `parseBytes`. */
export function hexToBytes(hex: Hex): Uint8Array {
  const size = (hex.length - 2) >> 1;
  if (size > SHORT_BYTES || size < 0 || hex.length & 1) return digitsToBytes(hex.slice(2));
  const bytes = allocateBytes(size);
  writeDigits(hex, 2, bytes, size);
  return bytes;
}

export function bytesToBigInt(bytes: Uint8Array): bigint {
  if (bytes.length > 6) return BigInt(bytesToHex(bytes));
  let value = 0;
  for (const byte of bytes) value = value * 256 + byte;
  return BigInt(value);
}

/** Big-endian bytes, left-padded to `width`. With no width they are the fewest possible: none for zero. */
export function bigIntToBytes(value: bigint, width = 0): Uint8Array {
  const digits = value === 0n ? "" : value.toString(16);
  const size = Math.max(width, (digits.length + 1) >> 1);
  if (size > SHORT_BYTES) return digitsToBytes(digits.padStart(2 * size, "0"));
  const bytes = allocateBytes(size);
  writeDigits(digits, 0, bytes, size);
  return bytes;
}

/** A number as fixtures write it: even-length hex, `0x00` for zero. */
export function evenHex(value: bigint | number): Hex {
  if (value === 0n) return "0x00";
  const digits = value.toString(16);
  return digits.length & 1 ? `0x0${digits}` : `0x${digits}`;
}

/** A number as JSON-RPC writes it: no leading zeros. */
export function minimalHex(value: bigint | number): Hex {
  return `0x${value.toString(16)}`;
}

export function wordToHash(word: bigint): Hash {
  return `0x${word.toString(16).padStart(64, "0")}`;
}

/** The address in the low 160 bits of a word. */
export function wordToAddress(word: bigint): Address {
  return `0x${BigInt.asUintN(160, word).toString(16).padStart(40, "0")}`;
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  let length = 0;
  for (const part of parts) length += part.length;
  const joined = allocateBytes(length);
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a === b || (a.length === b.length && Buffer.compare(a, b) === 0);
}

/** `size` bytes from `offset`, with zeros past the end. It may be a view of `bytes`. */
export function paddedSlice(bytes: Uint8Array, offset: number, size: number): Uint8Array {
  if (offset + size <= bytes.length) return bytes.subarray(offset, offset + size);
  const padded = new Uint8Array(size);
  if (offset < bytes.length) padded.set(bytes.subarray(offset));
  return padded;
}

/** The number of 32-byte words that hold `size` bytes. */
export function wordCount(size: number): number {
  return Math.ceil(size / 32);
}

/** Orders numbers by value, and strings by code unit, whatever the locale. */
export function ascending<T extends bigint | number | string>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
