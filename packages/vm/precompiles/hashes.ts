import { createHash } from "node:crypto";
import type { Precompile } from "../../forks/index.js";
import { sha256 as sha256Digest, wordCount } from "../../types/index.js";

export const sha256: Precompile = {
  gas: (input, { gas }) => gas.sha256 + gas.sha256Word * wordCount(input.length),
  run: (input) => sha256Digest(input),
};

export const ripemd160: Precompile = {
  gas: (input, { gas }) => gas.ripemd160 + gas.ripemd160Word * wordCount(input.length),
  run(input) {
    const word = new Uint8Array(32);
    word.set(createHash("ripemd160").update(input).digest(), 12);
    return word;
  },
};

export const identity: Precompile = {
  gas: (input, { gas }) => gas.identity + gas.identityWord * wordCount(input.length),
  run: (input) => new Uint8Array(input),
};
