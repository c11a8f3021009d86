/** What each opcode becomes in WebAssembly. The reference runs every opcode that is not here. */

import { decodeStackDepth, decodeStackPair } from "../../forks/index.js";
import { lazy, wasm } from "../../support/index.js";
import { bytesToBigInt } from "../../types/index.js";
import { type Body, constantWord, type Word } from "./arithmetic/body.js";
import {
  addModulo,
  multiplyModulo,
  quotientOf,
  remainderOf,
  signedQuotientOf,
  signedRemainderOf,
} from "./arithmetic/division.js";
import {
  ALL_ONES,
  and,
  asI32,
  choose,
  code,
  isNonZero,
  isZero,
  type Limb,
  lessThan,
  or,
  shl,
  shr,
  sub,
  xor,
} from "./arithmetic/limbs.js";
import { multiplyWords, power } from "./arithmetic/multiplication.js";
import {
  addWords,
  anyBits,
  atMost,
  flipSign,
  leadingZeros,
  shiftLeft,
  shiftRight,
  shiftRightSigned,
  subtractWords,
  wordLessThan,
  wordsEqual,
} from "./arithmetic/words.js";
import type { BlockBuilder, Lowering, Lowerings } from "./block-builder.js";
import { extcodecopy } from "./external-code.js";
import { DESTINATIONS_OFFSET } from "./heap.js";
import { MEMORY_LOWERINGS } from "./memory-lowerings.js";
import { readLowerings } from "./read-lowerings.js";
import { BAD_JUMP, priceOf, register } from "./registers.js";

const { i32, i64, control } = wasm;

const unary =
  (compute: (body: Body, a: Word) => Word): Lowering =>
  (block) =>
    block.push(compute(block, block.pop()));
const binary =
  (compute: (body: Body, a: Word, b: Word) => Word): Lowering =>
  (block) =>
    block.push(compute(block, block.pop(), block.pop()));
const ternary =
  (compute: (body: Body, a: Word, b: Word, c: Word) => Word): Lowering =>
  (block) =>
    block.push(compute(block, block.pop(), block.pop(), block.pop()));
const comparison = (holds: (body: Body, a: Word, b: Word) => Limb) =>
  binary((body, a, b) => body.narrowWord(holds(body, a, b)));
const bitwise = (combine: (a: Limb, b: Limb) => Limb) =>
  binary((body, a, b) => body.word((index) => combine(a[index], b[index])));
const shift = (apply: (body: Body, word: Word, bits: Limb) => Word) =>
  binary((body, bits, word) => apply(body, word, atMost(body, bits, 256n)));
const wordOfI32 = (body: Body, value: wasm.Code) => body.narrowWord(i64.fromI32(value));
const fixedSize =
  (name: "inputSize" | "returnDataSize" | "codeSize"): Lowering =>
  (block) =>
    block.push(block.once(name, () => wordOfI32(block, register(name))));

/** Checks a jump's target, and gives its address. */
function jumpTo(block: BlockBuilder, [low, ...upper]: Word): wasm.Code {
  const address = i32.add(register("code"), asI32(low));
  block.emit(
    control.when(isNonZero(upper.reduce(or)), block.fail(BAD_JUMP)),
    control.when(i64.ge(code(low), i64.fromI32(register("codeSize"))), block.fail(BAD_JUMP)),
    control.when(i32.ne(i32.load8(address, DESTINATIONS_OFFSET), i32.const(1)), block.fail(BAD_JUMP)),
  );
  return address;
}

function family(prefix: string, first: number, last: number, lowering: (n: number) => Lowering): Lowerings {
  return Object.fromEntries(
    wasm.times(last - first + 1, (index) => [prefix + (first + index), lowering(first + index)]),
  );
}

/** These are right only for a frame with too little gas to outgrow the heap, and so with no excess gas either. */
export const BOUNDED_LOWERINGS: Lowerings = { ...MEMORY_LOWERINGS, EXTCODECOPY: extcodecopy };

export const lowerings = lazy(
  (): Lowerings => ({
    ADD: binary((body, a, b) => addWords(body, a, b).sum),
    MUL: binary(multiplyWords),
    SUB: binary(subtractWords),
    DIV: binary(quotientOf),
    SDIV: binary(signedQuotientOf),
    MOD: binary(remainderOf),
    SMOD: binary(signedRemainderOf),
    ADDMOD: ternary(addModulo),
    MULMOD: ternary(multiplyModulo),
    EXP(block) {
      const [base, exponent] = [block.pop(), block.pop()];
      block.chargePer(shr(sub(263n, leadingZeros(exponent)), 3n), priceOf("expByte"));
      block.push(power(block, base, exponent));
    },
    SIGNEXTEND: binary((body, byte, word) => {
      const unused = body.keep(sub(248n, shl(atMost(body, byte, 31n), 3n)));
      return shiftRightSigned(body, shiftLeft(body, word, unused), unused);
    }),

    LT: comparison((_, a, b) => wordLessThan(a, b)),
    GT: comparison((_, a, b) => wordLessThan(b, a)),
    SLT: comparison((body, a, b) => wordLessThan(flipSign(body, a), flipSign(body, b))),
    SGT: comparison((body, a, b) => wordLessThan(flipSign(body, b), flipSign(body, a))),
    EQ: comparison((_, a, b) => wordsEqual(a, b)),
    ISZERO: unary((body, a) => body.narrowWord(isZero(anyBits(a)))),
    AND: bitwise(and),
    OR: bitwise(or),
    XOR: bitwise(xor),
    NOT: unary((body, a) => body.word((index) => xor(a[index], ALL_ONES))),
    BYTE: binary((body, index, word) => {
      const byte = atMost(body, index, 32n);
      const [low] = shiftRight(body, word, choose(lessThan(byte, 32n), sub(248n, shl(byte, 3n)), 256n));
      return body.narrowWord(and(low, 0xffn));
    }),
    SHL: shift(shiftLeft),
    SHR: shift(shiftRight),
    SAR: shift(shiftRightSigned),
    CLZ: unary((body, a) => body.narrowWord(leadingZeros(a))),

    ...BOUNDED_LOWERINGS,
    ...readLowerings(),
    CALLDATASIZE: fixedSize("inputSize"),
    RETURNDATASIZE: fixedSize("returnDataSize"),
    CODESIZE: fixedSize("codeSize"),

    PC: (block) => block.push(wordOfI32(block, i32.sub(block.position(), register("code")))),
    JUMPDEST() {},
    JUMP(block) {
      block.outcome = jumpTo(block, block.pop());
    },
    JUMPI(block) {
      const [target, condition] = [block.pop(), block.pop()];
      const next = block.newLocal("i32");
      block.when(
        isNonZero(anyBits(condition)),
        () => block.emit(control.set(next, jumpTo(block, target))),
        () => block.emit(control.set(next, block.position(1))),
      );
      block.outcome = next;
    },

    POP: (block) => block.drop(),
    ...family("PUSH", 0, 32, () => (block, immediate) => block.push(constantWord(bytesToBigInt(immediate)))),
    ...family("DUP", 1, 16, (n) => (block) => block.push(block.peek(n - 1))),
    ...family("SWAP", 1, 16, (n) => (block) => block.swap(0, n)),
    DUPN: (block, [byte = 0]) => block.push(block.peek((decodeStackDepth(byte) as number) - 1)),
    SWAPN: (block, [byte = 0]) => block.swap(0, decodeStackDepth(byte) as number),
    EXCHANGE: (block, [byte = 0]) => block.swap(...(decodeStackPair(byte) as [number, number])),
  }),
);
