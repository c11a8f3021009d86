import { keccak_256 } from "@noble/hashes/sha3.js";
import { expect, test } from "vitest";
import { bytesToHex } from "./bytes.js";
import { keccak256, keccakHash } from "./hashing.js";

const sample = (length: number) => Uint8Array.from({ length }, (_, index) => index * 167 + length);

test("Keccak agrees with noble at every length around the block and part sizes", () => {
  const short = Array.from({ length: 420 }, (_, length) => length);
  for (const length of [63_919, 63_920, 63_921, 127_840, 200_000, ...short]) {
    expect(keccakHash(sample(length)), `${length} bytes`).toBe(bytesToHex(keccak_256(sample(length))));
  }
});

test("a digest is not changed by the next hash", () => {
  const first = keccak256(sample(1));
  keccak256(sample(2));
  expect(first).toEqual(keccak_256(sample(1)));
});
