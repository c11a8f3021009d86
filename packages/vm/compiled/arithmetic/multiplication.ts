/** Long multiplication in 52-bit digits, since WebAssembly has no 128-bit product. */
import { wasm } from "../../../support/index.js";
import { SCRATCH } from "../layout.js";
import { type Body, constantWord, knownValue, ONE, routine, type Word, ZERO } from "./body.js";
import { add, and, asI32, code, isZero, type Limb, lessThan, mul, or, sar, shl, shr, sub } from "./limbs.js";
import { addWords, leadingZeros, shiftLeft, shiftRight, subtractWords, wordsEqual } from "./words.js";

const { i32, i64, f64, control, times } = wasm;

/** As many as a floating-point number holds exactly. */
const DIGIT_BITS = 52;

/** Cuts parts of one width into `count` of another. On either side, bits above the width mean nothing. */
function recut(parts: readonly Limb[], from: number, to: number, count: number): Limb[] {
  return times(count, (index) =>
    parts.reduce<Limb>((joined, part, place) => {
      const distance = from * place - to * index;
      if (distance >= to || distance <= -from) return joined;
      const spare = BigInt(distance + from < to ? 64 - from : 0);
      const shift = BigInt(distance) - spare;
      return or(joined, shift < 0n ? shr(shl(part, spare), -shift) : shl(part, shift));
    }, 0n),
  );
}

function digitsOf(body: Body, word: Word): Limb[] {
  return recut(word, 64, DIGIT_BITS, 5).map((digit) => body.keep(and(digit, 2n ** BigInt(DIGIT_BITS) - 1n)));
}

/**
 * The low `limbCount` limbs of a product, column by column. Integers give a column's sum modulo 2^64, and floating point
 * gives it to within 2^59. Together they give the carry exactly.
 */
function product(body: Body, a: Word, b: Word, limbCount: number): Limb[] {
  const aDigits = digitsOf(body, a);
  const bDigits = a === b ? aDigits : digitsOf(body, b);
  const float = (digit: Limb) => f64.fromI64Signed(code(digit));
  let carry: Limb = 0n;
  const digits = times(Math.ceil((64 * limbCount) / DIGIT_BITS), (column) => {
    const terms = aDigits
      .map((digit, row): [Limb, Limb] => {
        const other = bDigits[column - row] ?? 0n;
        // In a square most terms come twice. V8 works them out once if they are written alike.
        return a === b && 2 * row > column ? [other, digit] : [digit, other];
      })
      .filter((term) => !term.includes(0n));
    const total = body.keep(add(terms.map((term) => mul(...term)).reduce(add, 0n), carry));
    // Beside 2^108, a sum is rounded to a multiple of 2^56, and the low bits of its encoding tell which.
    const sum = terms.map(([x, y]) => f64.mul(float(x), float(y))).reduce(f64.add, f64.const(2 ** 108));
    const multiple = terms.length > 0 ? f64.bits(sum) : 0n;
    carry = add(shr(shl(multiple, 12n), 8n), sar(sub(total, shl(multiple, 56n)), BigInt(DIGIT_BITS)));
    return total;
  });
  return recut(digits, DIGIT_BITS, 64, limbCount);
}

/** `(a, b, result)`, all addresses. The result may replace an operand. */
function multiplier(limbCount: number): wasm.WasmFunction {
  return routine(["i32", "i32", "i32"], [], (body, aAddress, bAddress, result) => {
    const [a, b] = [body.load(0, aAddress), body.load(0, bAddress)];
    body.when(asI32(isZero([...a.slice(1), ...b.slice(1)].reduce(or))), () => {
      body.store(product(body, [a[0], 0n, 0n, 0n], [b[0], 0n, 0n, 0n], limbCount), 0, result);
      body.emit(control.leave());
    });
    body.store(product(body, a, b, limbCount), 0, result);
  });
}

export const multiply = multiplier(4);
export const multiplyWide = multiplier(8);

/** `(address)` */
const square = routine(["i32"], [], (body, address) => {
  const word = body.load(0, address);
  body.store(product(body, word, word, 4), 0, address);
});

/** `(address, factor)`, both addresses. A running product starts as one. */
const accumulate = routine(["i32", "i32"], [], (body, address, factor) => {
  body.when(
    asI32(wordsEqual(body.load(0, address), ONE)),
    () => body.store(body.load(0, factor), 0, address),
    () => body.emit(control.call(multiply, address, factor, address)),
  );
});

function callWith(body: Body, callee: wasm.WasmFunction, a: Word, b: Word, result: number): void {
  body.store(a, SCRATCH.left);
  body.store(b, SCRATCH.right);
  body.emit(control.call(callee, i32.const(SCRATCH.left), i32.const(SCRATCH.right), i32.const(result)));
}

/** The exponent, if the word is a constant power of two. */
export function knownLog2(word: Word): bigint | undefined {
  const value = knownValue(word);
  return value && (value & (value - 1n)) === 0n ? BigInt(value.toString(2).length - 1) : undefined;
}

export function multiplyWords(body: Body, a: Word, b: Word): Word {
  const [knownA, knownB] = [knownValue(a), knownValue(b)];
  if (knownA !== undefined && knownB !== undefined) return constantWord(BigInt.asUintN(256, knownA * knownB));
  const [factor, other] = knownA === undefined ? [b, a] : [a, b];
  const bits = knownLog2(factor);
  if (bits !== undefined) return shiftLeft(body, other, bits);
  callWith(body, multiply, a, b, SCRATCH.result);
  return body.load(SCRATCH.result);
}

/** Leaves the whole 512-bit product as the dividend. */
export function multiplyIntoDividend(body: Body, a: Word, b: Word): void {
  callWith(body, multiplyWide, a, b, SCRATCH.dividend);
}

/** After this many squarings an even number is 0, and an odd one is 1 + e, where e is a multiple of 2^86. */
const SQUARINGS = 84n;

/**
 * Raises `SCRATCH.base` to `SCRATCH.exponent`, into `SCRATCH.power`. It takes the exponent's low bits two at a time:
 * the base's power for each pair goes into one of three products, which are raised to 1, 2 and 3 at the end. For the
 * rest of the exponent, n, the cube of e is 0, so that (1 + e)^n = 1 + ne(1 + (n - 1)e / 2).
 */
export const exponentiate = routine([], [], (body) => {
  const base = i32.const(SCRATCH.base);
  const productFor = (pair: Limb) => asI32(add(shl(pair, 5n), BigInt(SCRATCH.power - 32)));
  const [ones, twos, threes] = [productFor(1n), productFor(2n), productFor(3n)];
  const bit = body.newLocal("i64");
  const exponent = body.load(SCRATCH.exponent);
  const length = body.keep(sub(256n, leadingZeros(exponent)));
  const pair = and(shr(i64.load8(asI32(shr(bit, 3n)), SCRATCH.exponent), and(bit, 7n)), 3n);
  const isDone = i64.ge(bit, code(length));
  body.store([...ONE, ...ONE, ...ONE], SCRATCH.power);
  body.emit(
    control.block((done) =>
      control.repeatWhile(asI32(lessThan(bit, SQUARINGS)), [
        control.when(asI32(pair), control.call(accumulate, productFor(pair), base)),
        control.set(bit, code(add(bit, 2n))),
        control.branchIf(isDone, done),
        control.call(square, base),
        control.call(square, base),
      ]),
    ),
    control.call(accumulate, twos, threes),
    control.call(accumulate, ones, twos),
    control.call(accumulate, ones, twos),
    control.call(accumulate, ones, threes),
    control.when(isDone, control.leave()),
  );
  const squared = body.load(SCRATCH.base);
  body.when(asI32(isZero(and(squared[0], 1n))), () => {
    body.store(ZERO, SCRATCH.power);
    body.emit(control.leave());
  });
  const [n, e] = [shiftRight(body, exponent, SQUARINGS), subtractWords(body, squared, ONE)];
  const onePlus = (a: Word, b: Word) => addWords(body, ONE, multiplyWords(body, a, b)).sum;
  const rest = onePlus(multiplyWords(body, n, e), onePlus(subtractWords(body, n, ONE), shiftRight(body, e, 1n)));
  body.store(multiplyWords(body, body.load(SCRATCH.power), rest), SCRATCH.power);
});

export function power(body: Body, base: Word, exponent: Word): Word {
  const [baseBits, knownExponent] = [knownLog2(base), knownValue(exponent)];
  if (baseBits !== undefined && knownExponent !== undefined) {
    return constantWord(baseBits * knownExponent < 256n ? 1n << (baseBits * knownExponent) : 0n);
  }
  body.store(base, SCRATCH.base);
  body.store(exponent, SCRATCH.exponent);
  body.emit(control.call(exponentiate));
  return body.load(SCRATCH.power);
}
