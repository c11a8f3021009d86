/**
 * Long division in 32-bit digits, unrolled for each length of divisor. Each digit of the quotient has to wait for the
 * last, so it comes from a reciprocal that is precise enough for corrections to be rare.
 */
import { wasm } from "../../../support/index.js";
import { SCRATCH } from "../layout.js";
import { type Body, ONE, routine, type Word, ZERO } from "./body.js";
import { add, and, asI32, code, isNonZero, type Limb, LOW_HALF, mul, or, shl, shr, sub, xor } from "./limbs.js";
import { knownLog2, multiplyIntoDividend } from "./multiplication.js";
import { addWords, negateIf, shiftRight, signOf, subtractWords } from "./words.js";

const { i32, i64, f64, control, times } = wasm;
const ORIGIN = i32.const(0);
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

/** An estimate of a digit has this many bits after the point. It is never too low, and too high by less than `DOUBT`. */
const FRACTION_BITS = 30n;
const DOUBT = 2n ** 15n;
const LARGEST_ESTIMATE = 2n ** (32n + FRACTION_BITS) - 1n;

/** 2^112 / head, for a head whose top bit is set, as an upper part and 18 more bits. It is too high by less than 1.7. */
function reciprocalOf(body: Body, head: Limb): [Limb, Limb] {
  const quotient = f64.div(f64.const(2 ** 101), f64.fromI64Signed(code(shr(head, 11n))));
  // Adding 2^52 rounds it to an integer, and leaves that in the low bits.
  const rounded = body.keep(f64.bits(f64.add(quotient, f64.const(2 ** 52 + 1))));
  return [body.keep(and(shr(rounded, 18n), LOW_HALF)), body.keep(and(rounded, 2n ** 18n - 1n))];
}

/** The next digit of the quotient, from the remainder's top two. The 4 makes up for all that is cut off. */
function estimateDigit(high: Limb, [upper, lower]: [Limb, Limb]): Limb {
  const [first, second] = [shr(high, 32n), and(high, LOW_HALF)];
  return add(add(add(mul(first, upper), 4n), shr(mul(second, upper), 32n)), shr(mul(first, lower), 18n));
}

/**
 * `(end)`: divides by a divisor of `length` digits. `end` is the size in bytes of the dividend's significant digits,
 * which are no fewer. The running remainder stays in locals: its top two digits in one, and the others in a window.
 */
function longDivision(length: number): wasm.WasmFunction {
  return routine(["i32"], [], (body, end) => {
    const newLocal = () => body.newLocal("i64");
    const [estimate, guess, high, total] = [newLocal(), newLocal(), newLocal(), newLocal()];
    const window = times(length - 2, newLocal);

    // Both operands are shifted until the divisor's top bit is set.
    const shift = body.keep(sub(i64.clz(i64.load32(ORIGIN, SCRATCH.divisor + 4 * (length - 1))), 32n));
    const shifted = (upper: Limb, lower: Limb) => shr(shl(join(upper, lower), shift), 32n);
    const digitAt = (base: wasm.Code, offset: number) =>
      shifted(i64.load32(base, offset), i64.load32(base, offset - 4));
    const divisor = (index: number) =>
      index % 2 === 1
        ? shifted(0n, i64.load(ORIGIN, SCRATCH.divisor + 4 * (index - 1)))
        : digitAt(ORIGIN, SCRATCH.divisor + 4 * index);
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
        assign(
          total,
          index === 0 ? add(add(digit, firstCarry), addend(index)) : add(add(digit, addend(index)), shr(total, 32n)),
        ),
        assign(digit, and(total, LOW_HALF)),
      ]);
    const carry = window.length > 0 ? shr(total, 32n) : 0n;
    // Adding a multiple of the complement of the divisor's lower digits subtracts with carries, which are cheaper than
    // borrows. It adds the guess to the top digits once too often.
    const subtrahend = body.keep(add(head, window.length > 0 ? 1n : 0n));
    const step = [
      assign(estimate, estimateDigit(high, reciprocal)),
      control.when(i64.gt(estimate, code(LARGEST_ESTIMATE)), assign(estimate, LARGEST_ESTIMATE)),
      assign(guess, shr(estimate, FRACTION_BITS)),
      assign(high, sub(join(high, window.at(-1) ?? dividend(0)), mul(guess, subtrahend))),
      window.map((digit, index) => assign(digit, window[index - 1] ?? dividend(0))).reverse(),
      accumulate(guess, (index) => mul(guess, complement[index] as Limb)),
      assign(high, add(high, carry)),
      // Only a guess that is barely reached can be one too large. The remainder is then near zero, so its sign tells.
      control.when(
        i32.eqz(asI32(and(estimate, 2n ** FRACTION_BITS - DOUBT))),
        control.when(i64.ltSigned(high, code(0n)), [
          accumulate(0n, (index) => xor(complement[index] as Limb, LOW_HALF)),
          assign(high, add(add(high, head), carry)),
          assign(guess, sub(guess, 1n)),
        ]),
      ),
    ];
    body.emit(eachPlace(place, step, guess));

    const remainder = [...window, and(high, LOW_HALF), shr(high, 32n)];
    const unshifted = (index: number) => {
      const [first = 0n, second = 0n, third = 0n] = remainder.slice(2 * index);
      return or(shr(join(second, first), shift), shl(shl(third, 32n), sub(32n, shift)));
    };
    body.store(times(4, unshifted), SCRATCH.remainder);
  });
}

/** `(end)`: as `longDivision`, for a divisor of one digit. */
const shortDivision = routine(["i32"], [], (body, place) => {
  const [digit, rest] = [body.newLocal("i64"), body.newLocal("i64")];
  const divisor = body.keep(i64.load32(ORIGIN, SCRATCH.divisor));
  const step = [
    assign(rest, join(rest, i64.load32(place, SCRATCH.dividend))),
    assign(digit, i64.div(rest, code(divisor))),
    assign(rest, sub(rest, mul(digit, divisor))),
  ];
  body.emit(control.set(place, i32.sub(place, i32.const(4))), eachPlace(place, step, digit));
  body.store([rest, 0n, 0n, 0n], SCRATCH.remainder);
});

/**
 * `(end)`: divides a dividend of that many bytes, whole limbs and at least a word, by a word. Division by zero gives zero
 * for both results. Branches find the lengths, since the processor guesses those and would have to wait for a sum.
 */
export const divide = routine(["i32"], [], (body, end) => {
  const shorten = (size: number) => control.set(end, i32.sub(end, i32.const(size)));
  const divisorLimb = (index: number) => i64.load(ORIGIN, SCRATCH.divisor + 8 * index);
  const finish = (remainder: () => Word) => {
    body.store(remainder(), SCRATCH.remainder);
    body.emit(control.leave());
  };
  const byOneLimb = body.capture(() => {
    const divisor = body.keep(divisorLimb(0));
    body.when(i64.eqz(code(divisor)), () => finish(() => ZERO));
    body.when(i32.lt(end, i32.const(12)), () => {
      const dividend = body.keep(i64.load(ORIGIN, SCRATCH.dividend));
      const quotient = body.keep(i64.div(code(dividend), code(divisor)));
      body.store([quotient], SCRATCH.quotient);
      finish(() => body.narrowWord(sub(dividend, mul(quotient, divisor))));
    });
  });

  body.store(ZERO, SCRATCH.quotient);
  body.emit(
    control.repeatWhile(i32.and(i64.eqz(i64.load(end, SCRATCH.dividend - 8)), i32.gt(end, i32.const(8))), shorten(8)),
    control.when(i32.eqz(i32.load(end, SCRATCH.dividend - 4)), shorten(4)),
    control.block((isSmaller) => {
      const byDigits = (length: number) => [
        control.branchIf(i32.lt(end, i32.const(4 * length)), isSmaller),
        control.leave(control.call(length === 1 ? shortDivision : longDivision(length), end)),
      ];
      const byLimbs = (length: number) =>
        control.when(
          i32.load(ORIGIN, SCRATCH.divisor + 8 * length - 4),
          byDigits(2 * length),
          byDigits(2 * length - 1),
        );
      const byWide = [4, 3, 2].map((length) => control.when(isNonZero(divisorLimb(length - 1)), byLimbs(length)));
      return [byWide, byOneLimb, byLimbs(1)];
    }),
  );
  finish(() => body.load(SCRATCH.dividend));
});

/** Divides the first `limbs` limbs of the dividend. */
function divideDividend(body: Body, limbs: number, divisor: Word, result: number): Word {
  body.store(divisor, SCRATCH.divisor);
  body.emit(control.call(divide, i32.const(8 * limbs)));
  if (result === SCRATCH.remainder) return body.load(result);
  // A processor cannot pass two fresh stores on to one load.
  const digit = (index: number) => i64.load32(ORIGIN, result + 4 * index);
  return body.word((index) => join(digit(2 * index + 1), digit(2 * index)));
}

export function quotientOf(body: Body, a: Word, b: Word): Word {
  const bits = knownLog2(b);
  if (bits !== undefined) return shiftRight(body, a, bits);
  body.store(a, SCRATCH.dividend);
  return divideDividend(body, 4, b, SCRATCH.quotient);
}

export function remainderOf(body: Body, a: Word, b: Word): Word {
  if (knownLog2(b) !== undefined) {
    const mask = subtractWords(body, b, ONE);
    return body.word((index) => and(a[index], mask[index]));
  }
  body.store(a, SCRATCH.dividend);
  return divideDividend(body, 4, b, SCRATCH.remainder);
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
  body.store([...sum, carry], SCRATCH.dividend);
  return divideDividend(body, 5, modulus, SCRATCH.remainder);
}

export function multiplyModulo(body: Body, a: Word, b: Word, modulus: Word): Word {
  multiplyIntoDividend(body, a, b);
  return divideDividend(body, 8, modulus, SCRATCH.remainder);
}
