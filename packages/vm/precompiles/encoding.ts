import { bytesToBigInt, paddedSlice } from "../../types/index.js";

/** The 32-byte number at `offset`, with zeros past the end of the input. */
export function wordAt(input: Uint8Array, offset: number): bigint {
  return bytesToBigInt(paddedSlice(input, offset, 32));
}

export function booleanWord(value: boolean): Uint8Array {
  const word = new Uint8Array(32);
  word[31] = Number(value);
  return word;
}

/** Views of consecutive pieces of `size` bytes. */
export function chunks(input: Uint8Array, size: number): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let offset = 0; offset < input.length; offset += size) pieces.push(input.subarray(offset, offset + size));
  return pieces;
}
