/**
 * Long division in 32-bit digits, unrolled for each length of divisor. Each digit of the quotient comes from the
 * divisor's reciprocal: Möller and Granlund, https://gmplib.org/~tege/division-paper.pdf, algorithm 5.
 */
import { wasm } from "../../../support/index.js";
import { SCRATCH } from "../layout.js";
import { type Body, ONE, routine, type Word, ZERO } from "./body.js";
import {
  add,
  and,
  asI32,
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

/**
 * `(2^96 - 1) / head - 2^32`, for a head whose top bit is set. A floating-point division gives 2^96 / head with sixteen
 * more bits, off by less than one in the last. So the whole part is in doubt only if those are all zero. Then its product
 * with the head is within 2^48 of 2^96, and the product's low 64 bits tell on which side.
 */
export function reciprocalOf(body: Body, head: Limb): Limb {
  const quotient = f64.div(f64.const(2 ** 101), f64.fromI64Signed(code(shr(head, 11n))));
  // Adding 2^52 rounds it to an integer, and leaves that in the low bits.
  const scaled = body.keep(f64.bits(f64.add(quotient, f64.const(2 ** 52))));
  const whole = body.newLocal("i64");
  const isTooLarge = xor(shr(mul(and(whole, 2n ** 34n - 1n), head), 63n), 1n);
  body.emit(
    assign(whole, shr(scaled, 16n)),
    control.when(i64.eqz(code(and(scaled, 0xffffn))), assign(whole, sub(whole, isTooLarge))),
  );
  return body.keep(and(whole, LOW_HALF));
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
