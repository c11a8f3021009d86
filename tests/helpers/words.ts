import type { Hex } from "evmfill";

export const MAX_WORD = 2n ** 256n - 1n;
export const MAX_NONCE = 2n ** 64n - 1n;
export const ETHER = 10n ** 18n;
export const GWEI = 10n ** 9n;
export const SECP256K1_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

/** A word whose 32 bytes all differ, so that a shift or a swap shows. */
export const PATTERN = 0x0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f20n;

/** Where arithmetic tends to break: the smallest values, a limb's edge, and both sides of the sign bit. */
export const EDGE_WORDS = [0n, 1n, 2n, 2n ** 64n - 1n, 2n ** 128n, PATTERN, 2n ** 255n - 1n, 2n ** 255n, MAX_WORD];

export function wrap(value: bigint): bigint {
  return BigInt.asUintN(256, value);
}

export function signed(word: bigint): bigint {
  return BigInt.asIntN(256, word);
}

/** The value as big-endian bytes. */
export function toBytes(value: bigint | number, size = 32): Hex {
  return `0x${value.toString(16).padStart(2 * size, "0")}`;
}

export function repeatByte(byte: number, count: number): Uint8Array {
  return new Uint8Array(count).fill(byte);
}

/** The integers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Every ordered pair of a value from each list. */
export function pairs<A, B>(left: readonly A[], right: readonly B[]): [A, B][] {
  return left.flatMap((a) => right.map((b): [A, B] => [a, b]));
}

/** `factor * e ** (numerator / denominator)` in integers, as EIP-4844 and the request contracts compute it. */
export function fakeExponential(factor: bigint, numerator: bigint, denominator: bigint): bigint {
  let sum = 0n;
  for (let term = factor * denominator, i = 1n; term > 0n; term = (term * numerator) / (denominator * i++)) sum += term;
  return sum / denominator;
}
