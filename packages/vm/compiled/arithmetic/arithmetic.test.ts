import fc from "fast-check";
import { expect, test } from "vitest";
import { wasm } from "../../../support/index.js";
import { type Body, constantWord, routine, type Word } from "./body.js";
import { addModulo, multiplyModulo, quotientOf, remainderOf, signedQuotientOf, signedRemainderOf } from "./division.js";
import { multiplyWords, power } from "./multiplication.js";
import {
  addWords,
  atMost,
  leadingZeros,
  shiftLeft,
  shiftRight,
  shiftRightSigned,
  subtractWords,
  wordLessThan,
} from "./words.js";

type Operands<T> = [T, T, T];
const signed = (value: bigint) => BigInt.asIntN(256, value);
const bits = (value: bigint) => (value < 256n ? value : 256n);
const raise = (base: bigint, exponent: bigint): bigint =>
  exponent === 0n ? 1n : BigInt.asUintN(256, raise(base, exponent / 2n) ** 2n * base ** (exponent % 2n));

const OPERATIONS: Record<
  string,
  [(body: Body, ...words: Operands<Word>) => Word, (...values: Operands<bigint>) => bigint]
> = {
  add: [(body, a, b) => addWords(body, a, b).sum, (a, b) => a + b],
  sub: [subtractWords, (a, b) => a - b],
  mul: [multiplyWords, (a, b) => a * b],
  div: [quotientOf, (a, b) => b && a / b],
  mod: [remainderOf, (a, b) => b && a % b],
  sdiv: [signedQuotientOf, (a, b) => b && signed(a) / signed(b)],
  smod: [signedRemainderOf, (a, b) => b && signed(a) % signed(b)],
  addmod: [addModulo, (a, b, c) => c && (a + b) % c],
  mulmod: [multiplyModulo, (a, b, c) => c && (a * b) % c],
  exp: [power, raise],
  lt: [(body, a, b) => body.narrowWord(wordLessThan(a, b)), (a, b) => BigInt(a < b)],
  shl: [(body, a, b) => shiftLeft(body, a, atMost(body, b, 256n)), (a, b) => a << bits(b)],
  shr: [(body, a, b) => shiftRight(body, a, atMost(body, b, 256n)), (a, b) => a >> bits(b)],
  sar: [(body, a, b) => shiftRightSigned(body, a, atMost(body, b, 256n)), (a, b) => signed(a) >> bits(b)],
  clz: [(body, a) => body.narrowWord(leadingZeros(a)), (a) => BigInt(a ? 256 - a.toString(2).length : 256)],
};

const OPERANDS = 1024;
const memory = new WebAssembly.Memory({ initial: 1 });
const limbs = new BigUint64Array(memory.buffer, OPERANDS);
const linker = new wasm.Linker(memory);

/** Extreme digits reach the rare corrections of long division, which random ones almost never do. */
const digit = fc.oneof(
  fc.constantFrom(0n, 1n, 0x7fff_ffffn, 0x8000_0000n, 0xffff_fffen, 0xffff_ffffn),
  fc.bigInt(0n, 0xffff_ffffn),
);
const word = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.array(digit, { maxLength: 8 }).map((all) => all.reduce((sum, next) => (sum << 32n) | next, 0n)),
  },
  { weight: 1, arbitrary: fc.bigInt(0n, 260n) },
  { weight: 1, arbitrary: fc.bigInt(0n, 255n).map((exponent) => 1n << exponent) },
);
const operands = fc.tuple(word, word, word);

function compile(lower: (body: Body, ...words: Operands<Word>) => Word, known: readonly (bigint | undefined)[]) {
  const run = linker.link<() => void>(
    routine([], [], (body) => {
      const words = known.map((value, index) =>
        value === undefined ? body.load(OPERANDS + 32 * index) : constantWord(value),
      );
      body.store(lower(body, ...(words as Operands<Word>)), OPERANDS);
    }),
  );
  return (values: readonly bigint[]) => {
    limbs.set(values.flatMap(constantWord) as bigint[]);
    run();
    return limbs.subarray(0, 4).reduceRight((sum, limb) => (sum << 64n) | limb, 0n);
  };
}

test.for(Object.entries(OPERATIONS))("%s agrees with bigint arithmetic", ([, [lower, reference]]) => {
  const run = compile(lower, [undefined, undefined, undefined]);
  const agrees = (values: Operands<bigint>) => run(values) === BigInt.asUintN(256, reference(...values));
  expect(fc.sample(operands, { seed: 1, numRuns: 3000 }).filter((values) => !agrees(values))).toEqual([]);
});

test.for(Object.entries(OPERATIONS))("%s agrees when constant operands are folded", ([, [lower, reference]]) => {
  for (const [round, values] of fc.sample(operands, { seed: 2, numRuns: 100 }).entries()) {
    const known = values.map((value, index) => ((round >> index) & 1 ? undefined : value));
    expect(compile(lower, known)(values), `${values}`).toBe(BigInt.asUintN(256, reference(...values)));
  }
});

test("division finds a quotient and a remainder of extreme digits, by each length of divisor", () => {
  const unknown = [undefined, undefined, undefined];
  const [quotient, remainder] = [compile(quotientOf, unknown), compile(remainderOf, unknown)];
  const property = fc.property(operands, fc.boolean(), ([divisor, factor, gap], isNearDivisor) => {
    if (divisor === 0n) return true;
    const rest = isNearDivisor ? divisor - 1n - (gap % divisor) : gap % divisor;
    const times = factor % ((2n ** 256n - 1n - rest) / divisor + 1n);
    const values = [times * divisor + rest, divisor, 0n];
    return quotient(values) === times && remainder(values) === rest;
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});

test("division is exact where the estimate of a digit lies near a whole number, on either side", () => {
  const unknown = [undefined, undefined, undefined];
  const [quotient, remainder] = [compile(quotientOf, unknown), compile(remainderOf, unknown)];
  const nearness = fc.bigInt(10n, 36n);
  const property = fc.property(word, digit, nearness, fc.bigInt(-3n, 3n), (wide, factor, bits, steps) => {
    const divisor = BigInt.asUintN(224, wide) || 1n;
    const dividend = BigInt.asUintN(256, factor * divisor + ((steps * divisor) >> bits));
    return (
      quotient([dividend, divisor]) === dividend / divisor && remainder([dividend, divisor]) === dividend % divisor
    );
  });
  fc.assert(property, { seed: 1, numRuns: 50_000 });
});
