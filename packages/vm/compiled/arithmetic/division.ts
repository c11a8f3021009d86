/** Long division in 32-bit digits (Knuth's algorithm D), unrolled for each length of divisor. */
import { wasm } from "../../../support/index.js";
import { SCRATCH } from "../layout.js";
import { type Body, ONE, routine, type Word, ZERO } from "./body.js";
import {
  add,
  and,
  asI32,
  choose,
  code,
  isNonZero,
  isZero,
  type Limb,
  LOW_HALF,
  lessThan,
  mul,
  or,
  shl,
  shr,
  sub,
  xor,
} from "./limbs.js";
import { knownLog2, multiplyIntoDividend } from "./multiplication.js";
import { addWords, anyBits, leadingZeros, negateIf, shiftRight, signOf, subtractWords } from "./words.js";

const { i32, i64, control, times } = wasm;
const assign = (local: wasm.Local, value: Limb) => control.set(local, code(value));
const join = (high: Limb, low: Limb) => or(shl(high, 32n), low);

/**
 * `(end)`: divides by a divisor of `length` digits. `end` is the size in bytes of the dividend's significant digits,
 * which are no fewer. The running remainder stays in locals.
 */
function longDivision(length: number): wasm.WasmFunction {
  return routine(["i32"], [], (body, end) => {
    const newDigit = () => body.newLocal("i64");
    const [guess, rest, total, top] = [newDigit(), newDigit(), newDigit(), newDigit()];
    const window = times(length, newDigit);
    const remainder = (index: number): Limb => window[index] ?? 0n;

    // Both operands are shifted until the divisor's top bit is set, which makes a guess at most two too large.
    const start = i32.const(0);
    const shift = body.keep(sub(i64.clz(i64.load32(start, SCRATCH.divisor + 4 * (length - 1))), 32n));
    const shifted = (high: Limb, low: Limb) => shr(shl(join(high, low), shift), 32n);
    const digitAt = (base: wasm.Code, offset: number) =>
      shifted(i64.load32(base, offset), i64.load32(base, offset - 4));
    const digits = times(length, (index) => body.keep(digitAt(start, SCRATCH.divisor + 4 * index)));
    const divisor = (index: number): Limb => digits[index] ?? 0n;
    const complement = digits.map((digit) => body.keep(xor(digit, LOW_HALF)));

    const place = end;
    body.emit(
      control.set(place, i32.sub(end, i32.const(4 * length))),
      window.map((digit, index) => {
        const offset = SCRATCH.dividend + 4 * (index + 1);
        return assign(digit, index < length - 1 ? digitAt(place, offset) : shifted(0n, i64.load32(place, offset - 4)));
      }),
    );

    const bringDown = [
      assign(top, remainder(length - 1)),
      window.map((digit, index) => assign(digit, window[index - 1] ?? digitAt(place, SCRATCH.dividend))).reverse(),
    ];
    const overshoots = lessThan(join(rest, remainder(length - 2)), mul(guess, divisor(length - 2)));
    const estimate = [
      assign(rest, join(top, remainder(length - 1))),
      assign(guess, i64.div(rest, code(divisor(length - 1)))),
      assign(guess, choose(shr(guess, 32n), LOW_HALF, guess)),
      assign(rest, sub(rest, mul(guess, divisor(length - 1)))),
      assign(guess, sub(guess, and(isZero(shr(rest, 32n)), overshoots))),
    ];
    const accumulate = (firstCarry: Limb, addend: (index: number) => Limb) => [
      window.map((digit, index) => [
        assign(total, add(add(digit, addend(index)), index === 0 ? firstCarry : shr(total, 32n))),
        assign(digit, and(total, LOW_HALF)),
      ]),
      assign(top, add(top, shr(total, 32n))),
    ];
    // Adding a multiple of the divisor's complement subtracts with carries, which are cheaper than borrows.
    const subtract = [
      accumulate(guess, (index) => mul(guess, complement[index] as Limb)),
      assign(top, sub(top, guess)),
    ];
    const addBack = control.repeatWhile(isNonZero(top), [accumulate(0n, divisor), assign(guess, sub(guess, 1n))]);

    body.emit(
      control.loop((next) => [
        [bringDown, estimate, subtract, addBack],
        i64.store32(place, guess, SCRATCH.quotient),
        control.set(place, i32.sub(place, i32.const(4))),
        control.branchIf(i32.ne(place, i32.const(-4)), next),
      ]),
    );
    const unshifted = (index: number) => and(shr(join(remainder(index + 1), remainder(index)), shift), LOW_HALF);
    body.store(
      times(4, (index) => join(unshifted(2 * index + 1), unshifted(2 * index))),
      SCRATCH.remainder,
    );
  });
}

/** The size in bytes of a word's significant digits. */
const significantSize = (word: Word): Limb => shl(shr(sub(287n, leadingZeros(word)), 5n), 2n);

/** Divides a 512-bit dividend by a word. Division by zero gives zero for both results. */
export const divide = routine([], [], (body) => {
  const [low, high] = [body.load(SCRATCH.dividend), body.load(SCRATCH.dividend + 32)];
  const divisor = body.load(SCRATCH.divisor);
  const finishWhen = (condition: Limb, quotient: () => Word, remainder: (quotient: Word) => Word) =>
    body.when(asI32(condition), () => {
      const result = quotient();
      body.store(result, SCRATCH.quotient);
      body.store(remainder(result), SCRATCH.remainder);
      body.emit(control.leave());
    });

  finishWhen(
    isZero(anyBits(divisor)),
    () => ZERO,
    () => ZERO,
  );
  finishWhen(
    isZero([...low.slice(1), ...high, ...divisor.slice(1)].reduce(or)),
    () => body.narrowWord(i64.div(code(low[0]), code(divisor[0]))),
    ([quotient]) => body.narrowWord(sub(low[0], mul(quotient, divisor[0]))),
  );
  const end = body.keep(choose(anyBits(high), add(32n, significantSize(high)), significantSize(low)));
  const divisorSize = body.keep(significantSize(divisor));
  finishWhen(
    lessThan(end, divisorSize),
    () => ZERO,
    () => low,
  );
  body.store(ZERO, SCRATCH.quotient);
  for (let length = 1; length <= 8; length++) {
    const isLength = i32.eq(asI32(divisorSize), i32.const(4 * length));
    body.emit(control.when(isLength, control.leave(control.call(longDivision(length), asI32(end)))));
  }
});

function divideDividend(body: Body, divisor: Word, result: number): Word {
  body.store(divisor, SCRATCH.divisor);
  body.emit(control.call(divide));
  return body.load(result);
}

export function quotientOf(body: Body, a: Word, b: Word): Word {
  const bits = knownLog2(b);
  if (bits !== undefined) return shiftRight(body, a, bits);
  body.store([...a, ...ZERO], SCRATCH.dividend);
  return divideDividend(body, b, SCRATCH.quotient);
}

export function remainderOf(body: Body, a: Word, b: Word): Word {
  if (knownLog2(b) !== undefined) {
    const mask = subtractWords(body, b, ONE);
    return body.word((index) => and(a[index], mask[index]));
  }
  body.store([...a, ...ZERO], SCRATCH.dividend);
  return divideDividend(body, b, SCRATCH.remainder);
}

export function signedQuotientOf(body: Body, a: Word, b: Word): Word {
  const [aSign, bSign] = [signOf(body, a), signOf(body, b)];
  const quotient = quotientOf(body, negateIf(body, aSign, a), negateIf(body, bSign, b));
  return negateIf(body, body.keep(xor(aSign, bSign)), quotient);
}

export function signedRemainderOf(body: Body, a: Word, b: Word): Word {
  const aSign = signOf(body, a);
  return negateIf(body, aSign, remainderOf(body, negateIf(body, aSign, a), negateIf(body, signOf(body, b), b)));
}

export function addModulo(body: Body, a: Word, b: Word, modulus: Word): Word {
  const { sum, carry } = addWords(body, a, b);
  body.store([...sum, carry, 0n, 0n, 0n], SCRATCH.dividend);
  return divideDividend(body, modulus, SCRATCH.remainder);
}

export function multiplyModulo(body: Body, a: Word, b: Word, modulus: Word): Word {
  multiplyIntoDividend(body, a, b);
  return divideDividend(body, modulus, SCRATCH.remainder);
}
