import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { packagePath } from "../../support/index.js";
import { compileFile } from "./compile.js";
import { FeParser } from "./fe/parser.js";
import { SwayParser } from "./sway/parser.js";
import { CompileError } from "./syntax/source.js";

const SAMPLES = ["guest_book.fe", "roles.fe", "counter_v2.sw", "proxy.sw"];

/** Anything but success or a compile error is a crash. */
function survives(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return false;
  }
}

function piecesOf(file: string): string[] {
  const text = readFileSync(packagePath("tests/contracts", file), "utf8").replace(/\/\/.*/g, "");
  return text.match(/(?:\w+|"[^"]*"|::|->|=>|\S)\s*/g) ?? [];
}

it.each([FeParser, SwayParser])("%o survives random tokens and characters", (Parser) => {
  const piece = fc.oneof(
    { weight: 20, arbitrary: fc.constantFrom(...SAMPLES.flatMap(piecesOf)) },
    { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 2 }) },
  );
  const texts = fc.sample(
    fc.tuple(fc.constantFrom("", "fn f() { ", "fn f() { match x { "), fc.array(piece, { maxLength: 12 })),
    { seed: 3, numRuns: 3000 },
  );
  const outcomes = texts.map(([start, pieces]) =>
    survives(() => new Parser({ file: "f", text: start + pieces.join(""), isLibrary: false }).file()),
  );
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});

it.each(SAMPLES)("the whole compiler survives mutations of %s", (file) => {
  const pieces = piecesOf(file);
  const position = fc.nat(pieces.length - 1);
  const edits = fc.sample(fc.tuple(position, fc.nat(3), position, fc.nat(3)), { seed: 4, numRuns: 200 });
  const outcomes = edits.map(([at, removed, from, copied]) => {
    const text = pieces.toSpliced(at, removed, ...pieces.slice(from, from + copied)).join("");
    return survives(() =>
      compileFile(file, { fork: getFork("Osaka"), readFile: (path) => (path === file ? text : undefined) }),
    );
  });
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});
