import { bytesToBigInt, paddedSlice } from "../../types/index.js";

/** The 32-byte number at `offset`, with zeros past the end of the input. */
export function wordAt(input: Uint8Array, offset: number): bigint {
  return bytesToBigInt(paddedSlice(input, offset, 32));
}

/** Zeros from Node's shared pool. A buffer of its own would cost more than a small precompile's whole work. */
export function pooledBytes(size: number): Uint8Array {
  const pooled = Buffer.allocUnsafe(size);
  return new Uint8Array(pooled.buffer, pooled.byteOffset, size).fill(0);
}

export function booleanWord(value: boolean): Uint8Array {
  const word = pooledBytes(32);
  word[31] = Number(value);
  return word;
}

/** Views of consecutive pieces of `size` bytes. */
export function chunks(input: Uint8Array, size: number): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let offset = 0; offset < input.length; offset += size) pieces.push(input.subarray(offset, offset + size));
  return pieces;
}
