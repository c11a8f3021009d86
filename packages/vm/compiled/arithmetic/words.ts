/** Addition, comparison and shifts of words. */
import { wasm } from "../../../support/index.js";
import { SCRATCH } from "../layout.js";
import { type Body, LIMBS, type Word, ZERO } from "./body.js";
import {
  add,
  and,
  asI32,
  choose,
  code,
  isNonZero,
  isZero,
  type Limb,
  lessThan,
  or,
  sar,
  shl,
  shr,
  sub,
  xor,
} from "./limbs.js";

const { i64, control } = wasm;

/** The carry is an expression, so it costs nothing unless it is used. */
export function addWords(body: Body, a: Word, b: Word): { sum: Word; carry: Limb } {
  let carry: Limb = 0n;
  const sum = body.word((index) => {
    const partial = body.keep(add(a[index], b[index]));
    const total = body.keep(add(partial, carry));
    carry = or(lessThan(partial, a[index]), lessThan(total, partial));
    return total;
  });
  return { sum, carry };
}

export function subtractWords(body: Body, a: Word, b: Word): Word {
  let borrow: Limb = 0n;
  return body.word((index) => {
    const partial = body.keep(sub(a[index], b[index]));
    const total = body.keep(sub(partial, borrow));
    borrow = or(lessThan(a[index], b[index]), lessThan(partial, total));
    return total;
  });
}

/** Zero only if the word is zero. */
export function anyBits(word: Word): Limb {
  return word.reduce(or);
}

export function wordsEqual(a: Word, b: Word): Limb {
  return isZero(LIMBS.map((index) => xor(a[index], b[index])).reduce(or));
}

export function wordLessThan(a: Word, b: Word): Limb {
  return LIMBS.reduce<Limb>((lower, index) => choose(xor(a[index], b[index]), lessThan(a[index], b[index]), lower), 0n);
}

/** Maps signed order onto unsigned order. */
export function flipSign(body: Body, word: Word): Word {
  return body.word((index) => (index === 3 ? xor(word[3], 1n << 63n) : word[index]));
}

/** All ones if the word is negative, and zero otherwise. */
export function signOf(body: Body, word: Word): Limb {
  return body.keep(sar(word[3], 63n));
}

/** A branch, since most signs are the same as the last time. */
export function negateIf(body: Body, sign: Limb, word: Word): Word {
  if (typeof sign === "bigint") return sign === 0n ? word : subtractWords(body, ZERO, word);
  const result = [body.newLocal("i64"), body.newLocal("i64"), body.newLocal("i64"), body.newLocal("i64")] as const;
  const become = (value: Word) => body.emit(LIMBS.map((index) => control.set(result[index], code(value[index]))));
  body.when(
    isNonZero(sign),
    () => become(subtractWords(body, ZERO, word)),
    () => become(word),
  );
  return result;
}

/** The smaller of a word and a limit. */
export function atMost(body: Body, [low, ...upper]: Word, limit: bigint): Limb {
  return body.keep(choose(upper.reduce(or, lessThan(limit, low)), limit, low));
}

/** The 256 bits that start `bits` (0 to 256) into the double word `high:low`. */
function funnelShift(body: Body, low: Word, high: Word, bits: Limb): Word {
  const limbs = [...low, ...high];
  if (typeof bits === "bigint") {
    const [skipped, rest] = [Number(bits >> 6n), bits & 63n];
    const limb = (index: number) => limbs[skipped + index] as Limb;
    return body.word((index) => or(shr(limb(index), rest), rest === 0n ? 0n : shl(limb(index + 1), 64n - rest)));
  }
  body.store(limbs, SCRATCH.shift);
  const start = asI32(body.keep(shl(shr(bits, 6n), 3n)));
  const window = wasm.times(5, (index) => body.keep(i64.load(start, SCRATCH.shift + 8 * index)));
  const rest = body.keep(and(bits, 63n));
  const opposite = body.keep(xor(rest, 63n));
  // In two steps, because a shift by 64 would be a shift by 0.
  return body.word((index) => or(shr(window[index] as Limb, rest), shl(shl(window[index + 1] as Limb, 1n), opposite)));
}

export function shiftLeft(body: Body, word: Word, bits: Limb): Word {
  return funnelShift(body, ZERO, word, body.keep(sub(256n, bits)));
}

export function shiftRight(body: Body, word: Word, bits: Limb): Word {
  return funnelShift(body, word, ZERO, body.keep(bits));
}

export function shiftRightSigned(body: Body, word: Word, bits: Limb): Word {
  const sign = signOf(body, word);
  return funnelShift(body, word, [sign, sign, sign, sign], body.keep(bits));
}

export function leadingZeros(word: Word): Limb {
  const inLimb = (limb: Limb) => (typeof limb === "bigint" ? BigInt(64 - limb.toString(2).length) : i64.clz(limb));
  return LIMBS.reduce<Limb>(
    (lower, index) => choose(word[index], add(BigInt(192 - 64 * index), inLimb(word[index])), lower),
    256n,
  );
}
