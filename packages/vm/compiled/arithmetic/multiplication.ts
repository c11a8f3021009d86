/** Long multiplication in 32-bit digits, since WebAssembly has no 128-bit product. */
import { wasm } from "../../../types/index.js";
import { SCRATCH } from "../layout.js";
import { type Body, constantWord, knownValue, routine, type Word } from "./body.js";
import { add, and, asI32, code, isZero, type Limb, LOW_HALF, mul, or, shl, shr, sub } from "./limbs.js";
import { leadingZeros, shiftLeft } from "./words.js";

const { i32, i64, control } = wasm;

function digitsOf(body: Body, word: Word): Limb[] {
  return word.flatMap((limb) => [body.keep(and(limb, LOW_HALF)), body.keep(shr(limb, 32n))]);
}

/** The low `limbCount` limbs of a product. */
function product(body: Body, a: Word, b: Word, limbCount: number): Limb[] {
  const digits = new Array<Limb>(2 * limbCount).fill(0n);
  const multiplicand = digitsOf(body, b);
  for (const [row, multiplier] of digitsOf(body, a).entries()) {
    if (multiplier === 0n) continue;
    let carry: Limb = 0n;
    for (let place = row; place < Math.min(row + 9, digits.length); place++) {
      const total = body.keep(add(add(mul(multiplier, multiplicand[place - row] ?? 0n), digits[place] as Limb), carry));
      digits[place] = and(total, LOW_HALF);
      carry = shr(total, 32n);
    }
  }
  return wasm.times(limbCount, (index) => or(digits[2 * index] as Limb, shl(digits[2 * index + 1] as Limb, 32n)));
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

const multiply = multiplier(4);
const multiplyWide = multiplier(8);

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

/** `(base, exponent, result)`, all addresses. Squares and multiplies, from the exponent's highest bit down. */
const exponentiate = routine(["i32", "i32", "i32"], [], (body, base, exponent, result) => {
  const bit = body.newLocal("i64");
  const byte = i64.load8(i32.add(exponent, asI32(shr(bit, 3n))));
  body.store(constantWord(1n), 0, result);
  body.emit(
    control.set(bit, code(sub(256n, leadingZeros(body.load(0, exponent))))),
    control.repeatWhile(asI32(bit), [
      control.set(bit, code(sub(bit, 1n))),
      control.call(multiply, result, result, result),
      control.when(asI32(and(shr(byte, and(bit, 7n)), 1n)), control.call(multiply, result, base, result)),
    ]),
  );
});

export function power(body: Body, base: Word, exponent: Word): Word {
  const [baseBits, knownExponent] = [knownLog2(base), knownValue(exponent)];
  if (baseBits !== undefined && knownExponent !== undefined) {
    return constantWord(baseBits * knownExponent < 256n ? 1n << (baseBits * knownExponent) : 0n);
  }
  callWith(body, exponentiate, base, exponent, SCRATCH.result);
  return body.load(SCRATCH.result);
}
