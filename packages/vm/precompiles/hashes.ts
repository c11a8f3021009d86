/**
 * SHA-256 and RIPEMD-160, both by Node, and the identity (the Yellow Paper, appendix E).
 * https://ethereum.github.io/yellowpaper/paper.pdf
 */
import { hash } from "node:crypto";
import type { Precompile } from "../../forks/index.js";
import { wordCount } from "../../types/index.js";
import { copyOf } from "../bytes.js";
import { pooledBytes } from "./encoding.js";

/** A digest, right-aligned in a word. It passes through a string, which Node makes far faster than a Buffer. */
function digestWord(algorithm: string, input: Uint8Array): Uint8Array {
  const digest = hash(algorithm, input, "binary");
  const word = pooledBytes(32);
  for (let index = 0; index < digest.length; index++) word[32 - digest.length + index] = digest.charCodeAt(index);
  return word;
}

export const sha256: Precompile = {
  gas: (input, { gas }) => gas.sha256 + gas.sha256Word * wordCount(input.length),
  run: (input) => digestWord("sha256", input),
};

export const ripemd160: Precompile = {
  gas: (input, { gas }) => gas.ripemd160 + gas.ripemd160Word * wordCount(input.length),
  run: (input) => digestWord("ripemd160", input),
};

export const identity: Precompile = {
  gas: (input, { gas }) => gas.identity + gas.identityWord * wordCount(input.length),
  run: copyOf,
};
