/**
 * Long division in 32-bit digits, unrolled for each length of divisor. Each digit of the quotient comes from the
 * divisor's reciprocal: Möller and Granlund, https://gmplib.org/~tege/division-paper.pdf, algorithm 5.
 */
import { wasm } from "../../../support/index.js";
import { SCRATCH } from "../layout.js";
import { type Body, ONE, routine, type Word, ZERO } from "./body.js";
import {
  ALL_ONES,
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

/** Repeats `step` from `place` down to the lowest place, and stores the digit of the quotient that it leaves. */
function eachPlace(place: wasm.Local, step: wasm.Code, digit: wasm.Local): wasm.Code {
  return control.loop((next) => [
    step,
    i64.store32(place, digit, SCRATCH.quotient),
    control.set(place, i32.sub(place, i32.const(4))),
    control.branchIf(i32.ne(place, i32.const(-4)), next),
  ]);
}

/** `(2^96 - 1) / head - 2^32`, for a head whose top bit is set. The last is kept, since a modulus tends to stay. */
function reciprocalOf(body: Body, head: Limb): Limb {
  const at = i32.const(SCRATCH.reciprocal);
  body.when(isNonZero(xor(head, i64.load(at, 8))), () => {
    const [upper, lower, dividend] = [shr(head, 32n), and(head, LOW_HALF), xor(head, ALL_ONES)];
    const corrected = (guess: Limb) => {
      const rest = body.keep(sub(dividend, mul(guess, upper)));
      const overshoots = and(isZero(shr(rest, 32n)), lessThan(join(rest, LOW_HALF), mul(guess, lower)));
      return body.keep(sub(guess, overshoots));
    };
    // A guess from the upper digit is at most two too large.
    body.store([corrected(corrected(body.keep(i64.div(code(dividend), code(upper))))), head], SCRATCH.reciprocal);
  });
  return body.keep(i64.load(at));
}

/** Divides `high` and one more digit by `head`, which `high` must be below. */
function divideThreeDigits(body: Body, high: Limb, digit: Limb, head: Limb, reciprocal: Limb): [Limb, Limb] {
  const estimate = body.keep(add(mul(reciprocal, shr(high, 32n)), high));
  const rest = body.keep(sub(sub(join(high, digit), head), mul(shr(estimate, 32n), head)));
  const fits = body.keep(lessThan(shr(rest, 32n), and(estimate, LOW_HALF)));
  const [quotient, remainder] = [body.newLocal("i64"), body.newLocal("i64")];
  body.emit(
    assign(quotient, add(shr(estimate, 32n), fits)),
    assign(remainder, add(rest, and(head, sub(fits, 1n)))),
    control.when(i64.ge(remainder, code(head)), [
      assign(quotient, add(quotient, 1n)),
      assign(remainder, sub(remainder, head)),
    ]),
  );
  return [and(quotient, LOW_HALF), remainder];
}

/**
 * `(end)`: divides by a divisor of `length` digits. `end` is the size in bytes of the dividend's significant digits,
 * which are no fewer. The running remainder stays in locals: its top two digits in one, and the others in a window.
 */
function longDivision(length: number): wasm.WasmFunction {
  return routine(["i32"], [], (body, end) => {
    const newLocal = () => body.newLocal("i64");
    const [guess, high, total] = [newLocal(), newLocal(), newLocal()];
    const window = times(length - 2, newLocal);

    // Both operands are shifted until the divisor's top bit is set.
    const start = i32.const(0);
    const shift = body.keep(sub(i64.clz(i64.load32(start, SCRATCH.divisor + 4 * (length - 1))), 32n));
    const shifted = (upper: Limb, lower: Limb) => shr(shl(join(upper, lower), shift), 32n);
    const digitAt = (base: wasm.Code, offset: number) =>
      shifted(i64.load32(base, offset), i64.load32(base, offset - 4));
    const divisor = (index: number) => digitAt(start, SCRATCH.divisor + 4 * index);
    const head = body.keep(join(divisor(length - 1), divisor(length - 2)));
    const complement = window.map((_, index) => body.keep(xor(divisor(index), LOW_HALF)));
    const reciprocal = reciprocalOf(body, head);

    const place = end;
    const dividend = (index: number) => digitAt(place, SCRATCH.dividend + 4 * index);
    body.emit(
      control.set(place, i32.sub(end, i32.const(4 * length))),
      window.map((digit, index) => assign(digit, dividend(index + 1))),
      assign(high, join(shifted(0n, i64.load32(place, SCRATCH.dividend + 4 * (length - 1))), dividend(length - 1))),
    );

    const accumulate = (firstCarry: Limb, addend: (index: number) => Limb) =>
      window.map((digit, index) => [
        assign(total, add(add(digit, addend(index)), index === 0 ? firstCarry : shr(total, 32n))),
        assign(digit, and(total, LOW_HALF)),
      ]);
    const step = () => {
      const third = newLocal();
      body.emit(
        assign(third, window.at(-1) ?? dividend(0)),
        window.map((digit, index) => assign(digit, window[index - 1] ?? dividend(0))).reverse(),
      );
      const isLargest = body.keep(window.length > 0 ? isZero(xor(high, head)) : 0n);
      const [quotient, remainder] = divideThreeDigits(body, high, third, head, reciprocal);
      body.emit(assign(guess, quotient), assign(high, remainder));
      if (window.length === 0) return;
      // Where the top digits are equal, the largest digit is right, and `high` may wrap around before the borrow.
      body.emit(control.when(asI32(isLargest), [assign(guess, LOW_HALF), assign(high, add(third, head))]));
      // Adding a multiple of the divisor's complement subtracts with carries, which are cheaper than borrows.
      body.emit(accumulate(guess, (index) => mul(guess, complement[index] as Limb)));
      const borrow = body.keep(sub(guess, shr(total, 32n)));
      const isTooLarge = body.keep(and(lessThan(high, borrow), xor(isLargest, 1n)));
      body.emit(
        assign(high, sub(high, borrow)),
        control.when(asI32(isTooLarge), [
          accumulate(0n, (index) => xor(complement[index] as Limb, LOW_HALF)),
          assign(high, add(add(high, head), shr(total, 32n))),
          assign(guess, sub(guess, 1n)),
        ]),
      );
    };
    body.emit(eachPlace(place, body.capture(step), guess));

    const remainder = [...window, and(high, LOW_HALF), shr(high, 32n)];
    const unshifted = (index: number) =>
      and(shr(join(remainder[index + 1] ?? 0n, remainder[index] ?? 0n), shift), LOW_HALF);
    body.store(
      times(4, (index) => join(unshifted(2 * index + 1), unshifted(2 * index))),
      SCRATCH.remainder,
    );
  });
}

/** `(end)`: as `longDivision`, for a divisor of one digit. */
const shortDivision = routine(["i32"], [], (body, place) => {
  const [digit, rest] = [body.newLocal("i64"), body.newLocal("i64")];
  const divisor = body.keep(i64.load32(i32.const(0), SCRATCH.divisor));
  const step = [
    assign(rest, join(rest, i64.load32(place, SCRATCH.dividend))),
    assign(digit, i64.div(rest, code(divisor))),
    assign(rest, sub(rest, mul(digit, divisor))),
  ];
  body.emit(control.set(place, i32.sub(place, i32.const(4))), eachPlace(place, step, digit));
  body.store([rest, 0n, 0n, 0n], SCRATCH.remainder);
});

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
  const divisions = [shortDivision, ...times(7, (index) => longDivision(index + 2))];
  body.emit(
    control.cases(
      asI32(sub(shr(divisorSize, 2n), 1n)),
      divisions.map((division) => control.leave(control.call(division, asI32(end)))),
    ),
  );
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
