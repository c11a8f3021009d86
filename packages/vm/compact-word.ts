import { bytesToHex, type Hash } from "../types/index.js";

/** A word that fits one of V8's small integers needs no object of its own, and is found faster in a map. */
export type CompactWord = number | bigint;

const SMALL_BITS = 30;
/** A compact word is a number exactly if it is below this. */
export const SMALL_LIMIT = 2 ** SMALL_BITS;

/** V8's optimiser converts through typed arrays in place, and calls out for `Number`, `BigInt` and a `DataView`. */
const limb = new BigUint64Array(1);
const halves = new Int32Array(limb.buffer);

/** As `BigInt`, for an integer from 0 to 2^53. */
export function wordOf(value: number): bigint {
  halves[0] = value;
  halves[1] = value / 2 ** 32;
  return limb[0] as bigint;
}

export function compact(word: CompactWord): CompactWord {
  if (typeof word === "number" || BigInt.asUintN(SMALL_BITS, word) !== word) return word;
  limb[0] = word;
  return halves[0] as number;
}

const hashBytes = new Uint8Array(32);
const hashView = new DataView(hashBytes.buffer);

/** As `wordToHash`, whose text is made of several objects. That counts where thousands outlive a collection. */
export function compactToHash(word: CompactWord): Hash {
  if (typeof word === "number") {
    for (let at = 0; at < 32; at += 4) hashView.setInt32(at, at === 28 ? word : 0);
  } else for (let at = 24, rest = word; at >= 0; at -= 8, rest >>= 64n) hashView.setBigUint64(at, rest);
  return bytesToHex(hashBytes);
}
