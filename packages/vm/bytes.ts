import { EMPTY_BYTES } from "../types/index.js";

/** V8 keeps up to 64 bytes on its own heap. A longer array of its own costs more than a slice of Node's pool. */
export function copyOf(view: Uint8Array): Uint8Array {
  if (view.length === 0) return EMPTY_BYTES;
  if (view.length <= 64) return new Uint8Array(view);
  const pooled = Buffer.allocUnsafe(view.length);
  pooled.set(view);
  return new Uint8Array(pooled.buffer, pooled.byteOffset, pooled.length);
}
