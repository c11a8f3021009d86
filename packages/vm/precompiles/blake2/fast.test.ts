import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { IV } from "./constants.js";
import { fastCompress } from "./fast.js";
import { portableCompress } from "./portable.js";

test("twelve portable rounds give OpenSSL's BLAKE2b", () => {
  const words = new Uint8Array(
    BigUint64Array.of(IV[0] ^ 0x01010040n, ...IV.slice(1), ...Array(16).fill(0n), 3n, 0n).buffer,
  );
  words.set(Buffer.from("abc"), 64);
  expect(Buffer.from(portableCompress(12, words, true))).toEqual(createHash("blake2b512").update("abc").digest());
});

test("agrees with the portable one", () => {
  const rounds = fc.oneof({ arbitrary: fc.nat(25), weight: 9 }, fc.constantFrom(1000, 1001, 2013));
  const agree = fc.property(rounds, fc.uint8Array({ minLength: 208, maxLength: 208 }), fc.boolean(), (...input) => {
    expect(fastCompress(...input)).toEqual(portableCompress(...input));
  });
  fc.assert(agree, { numRuns: 100, seed: 152 });
});
