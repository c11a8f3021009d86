import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../support/index.js";
import { compileLll } from "./compiler.js";
import { lll } from "./lll.js";

it.each([
  ["{ [[0]] (ADD 1 1) }", "600160010160005500"],
  ['{ [0]:@@1 ; a comment with ) and "\n [[$2]]:@3 }', "6001546000526003516002355500"],
  ["{}", "00"],
  ["{ 1 2 }", "600150600200"],
  ["{ 010 }", "600800"],
  ["(asm GAS 5 swap1 sub)", "5a6005900300"],
  ["(>= 1 2)", "60026001101500"],
  ["(if 1 2 3)", "6001600a576003600d565b60025b00"],
  ["(while 1 2)", "5b600115600d576002506000565b00"],
  ['"ab"', `7f6162${"00".repeat(30)}00`],
  ["(return 0 (lll (STOP) 0))", "600280600d6000396000f300fe0000"],
  ["{ (def 'two 2) (def 'twice (x) (* x two)) (twice 3) }", "600260030200"],
])("compiles %j", (source, hex) => {
  expect(lll(source).hex).toBe(`0x${hex}`);
});

it("takes numbers and accounts in a template", () => {
  const account = { address: `0x${"00".repeat(19)}aa` } as const;
  expect(lll`(SSTORE ${5n} (BALANCE ${account}))`.hex).toBe("0x60aa3160055500");
});

describe("errors", () => {
  const doubling = Array.from({ length: 40 }, () => "(def 'a { a a })").join(" ");

  it.each([
    ["{\n  (SSTROE 0 1)\n}", 'LLL, line 2, column 3: unknown operation "SSTROE". Did you mean "SSTORE"?'],
    ["{\n (ADD 1 2", 'line 2, column 2: "(" is never closed'],
    ["(ADD 1 2))", 'column 10: unexpected ")" after the end of the program'],
    ["(ADD 1)", "ADD takes 2 operands, got 1"],
    ["(POP (STOP))", "POP: operand 1 leaves no value"],
    ["(when (STOP) 1)", "column 7: this expression must leave one value"],
    ["(POP CALLER)", '"CALLER" is an operation; write (CALLER ...)'],
    ["(asm 1 ADD POP)", "stack underflow"],
    ["{ 1 (send (STOP) 1) }", "column 5: CALL: operand 2 leaves no value"],
    [`0x1${"0".repeat(64)}`, "does not fit in 256 bits"],
    ["09", "octal"],
    ["", "found the end of the source"],
    ['(include "other.lll")', "include is not supported"],
    ["(".repeat(100_000), "nest more than 256 deep"],
    ["{ (def 'f () (f)) (f) }", "does one use itself?"],
    [`{ (def 'a 1) ${doubling} }`, "steps to expand"],
  ])("%#", (source, message) => {
    expect(() => compileLll(source)).toThrow(message);
  });
});

describe("fuzzing", () => {
  const names = "def lll lit asm set get ref with unset if when while for switch alloc raw seq && + < ~ ADD POP".split(
    " ",
  );
  const macros = ["f", "create", "msg", "perm", "makeperm", "returnlll", "constructor", "__proto__", "bytecodesize"];
  const atoms = ["0", "1", "0xff", "09", "'f", "'x", '"s"', "x", "f", "DUP1", "ether", "(x)", "()"];
  const token = fc.constantFrom(...names, ...macros, ...atoms, ..."(){}[]@$:;'\"\n\0é", "[[", "]]", "@@");
  const { tree } = fc.letrec<{ tree: string }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(...atoms),
      fc
        .tuple(fc.constantFrom(...names, ...macros), fc.array(tie("tree"), { maxLength: 4 }))
        .map(([head, operands]) => `(${head} ${operands.join(" ")})`),
    ),
  }));

  it.each([
    ["text", fc.oneof(fc.string(), fc.string({ unit: "binary" }))],
    ["tokens", fc.array(token, { maxLength: 30 }).map((tokens) => tokens.join(" "))],
    ["trees", tree.map((body) => `{ (set 'x 1) (def 'f (x) x) ${body} }`)],
  ])("random %s give bytes or an error with a position", (_, sources) => {
    const outcomes = new Set<string>();
    const property = fc.property(sources, (source) => {
      try {
        expect(compileLll(source).length).toBeGreaterThan(0);
        outcomes.add("bytes");
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect((error as Error).message).toMatch(/^LLL, line \d+, column \d+: \S/);
        outcomes.add("error");
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
    expect(outcomes.size).toBe(2);
  });
});
