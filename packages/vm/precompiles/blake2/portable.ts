/**
 * BLAKE2b's compression on bigints, step by step as the RFC gives it.
 * https://www.rfc-editor.org/rfc/rfc7693#section-3.2
 */
import { IV, LANES, messageIndex, ROTATIONS } from "./constants.js";

/** `words` is the state (8), the message block (16) and the offset counter (2), as little-endian 64-bit words. */
export function portableCompress(rounds: number, words: Uint8Array, final: boolean): Uint8Array {
  const view = new DataView(words.buffer, words.byteOffset, words.length);
  const word = (index: number) => view.getBigUint64(8 * index, true);
  const v = BigUint64Array.from([...IV.map((_, index) => word(index)), ...IV]);
  const at = (index: number) => v[index] as bigint;
  const rotate = (value: bigint, bits: bigint) => (value >> bits) | (value << (64n - bits));

  v[12] = at(12) ^ word(24);
  v[13] = at(13) ^ word(25);
  if (final) v[14] = ~at(14);
  for (let round = 0; round < rounds; round++) {
    let position = 0;
    for (const [a, b, c, d] of LANES) {
      for (const [first, second] of ROTATIONS) {
        v[a] = at(a) + at(b) + word(8 + messageIndex(round, position++));
        v[d] = rotate(at(d) ^ at(a), first);
        v[c] = at(c) + at(d);
        v[b] = rotate(at(b) ^ at(c), second);
      }
    }
  }
  const state = new DataView(new ArrayBuffer(64));
  for (let index = 0; index < 8; index++) state.setBigUint64(8 * index, word(index) ^ at(index) ^ at(index + 8), true);
  return new Uint8Array(state.buffer);
}
