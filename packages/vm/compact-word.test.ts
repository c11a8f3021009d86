import { expect, test } from "vitest";
import { MAX_UINT256, wordToHash } from "../types/index.js";
import { compact, compactToHash, SMALL_LIMIT, wordOf } from "./compact-word.js";

const EDGES = [0n, 8n, 30n, 31n, 32n, 52n, 64n, 128n, 255n].flatMap((bits) => [(1n << bits) - 1n, 1n << bits]);
const WORDS = [MAX_UINT256, (1n << 64n) + 5n, ...EDGES];

test("a word becomes a number exactly if it is small", () => {
  expect(WORDS.map(compact)).toEqual(WORDS.map((word) => (word < SMALL_LIMIT ? Number(word) : word)));
});

test("a safe integer becomes its word", () => {
  const safe = WORDS.filter((word) => word <= Number.MAX_SAFE_INTEGER);
  expect(safe.map(Number).map(wordOf)).toEqual(safe);
});

test("a word has the same hash in either form", () => {
  expect(WORDS.map(compactToHash)).toEqual(WORDS.map(wordToHash));
  expect(WORDS.map(compact).map(compactToHash)).toEqual(WORDS.map(wordToHash));
});
