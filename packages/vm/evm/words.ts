/** Conversions of words that are quicker than the general ones. */
import { BoundedCache } from "../../support/index.js";
import type { Hex } from "../../types/index.js";
import { wordOf } from "../compact-word.js";

const limb = new DataView(new ArrayBuffer(8));

/** The big-endian integer of `size` bytes at `offset`, with zeros past the end of `bytes`. */
export function readInteger(bytes: Uint8Array, offset: number, size: number): bigint {
  if (size <= 3) {
    let small = 0;
    for (let at = offset; at < offset + size; at++)
      small = (small << 8) | (at < bytes.length ? (bytes[at] as number) : 0);
    return wordOf(small);
  }
  let value = 0n;
  for (let from = offset, to = offset + (size % 8 || 8); from < offset + size; from = to, to += 8) {
    limb.setBigUint64(0, 0n);
    for (let at = from; at < to && at < bytes.length; at++) limb.setUint8(8 - to + at, bytes[at] as number);
    value = value === 0n ? limb.getBigUint64(0) : (value << 64n) | limb.getBigUint64(0);
  }
  return value;
}

const parsed = new BoundedCache<Hex, bigint>(4096, BigInt);

/** An address or a hash as a word. */
export function wordOfHex(hex: Hex): bigint {
  return parsed.get(hex);
}
