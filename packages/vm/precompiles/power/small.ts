/** Exponentiation in WebAssembly, for odd moduli so short that a call of OpenSSL would take longer than the work. */
import { BoundedCache, lazy, wasm } from "../../../support/index.js";
import { inverseModPowerOfTwo, Limbs, limbAt } from "../field/limbs.js";
import { digitsOf, fillTable, type Monoid, productOfPowers } from "../field/powers.js";

const { func, i32, i64, control } = wasm;

/** A limb is seven hex digits. One digit more than the modulus has keeps every product below twice the modulus. */
const LIMB_DIGITS = 7;
const LIMB_BITS = 4 * LIMB_DIGITS;
const MAX_LIMBS = 19;
const MODULUS_BOUND = 1n << BigInt(MAX_LIMBS * LIMB_BITS - 4);

const ROW = 4 * (MAX_LIMBS + 1);
const [MODULUS, NEGATED_INVERSE, RAW_ONE, ONE, RESULT, TABLE] = [0, ROW, 2 * ROW, 3 * ROW, 4 * ROW, 5 * ROW];

/** Kernels for one length, which read the modulus from memory. */
class AnyModulus extends Limbs {
  protected readonly negatedInverse = limbAt(i32.const(NEGATED_INVERSE), 0);

  protected timesModulus(factor: wasm.Code, index: number): wasm.Code[] {
    return index < this.limbCount ? [i64.mul(factor, limbAt(i32.const(MODULUS), index))] : [];
  }

  readonly squareTimes = func(["i32", "i32"], [], (_, value, count) =>
    control.repeatWhile(count, [
      control.call(this.square, value, value),
      control.set(count, i32.sub(count, i32.const(1))),
    ]),
  );
}

const workspace = lazy(() => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const linker = new wasm.Linker(memory);
  const limbs = new Int32Array(memory.buffer);
  limbs[RAW_ONE / 4] = 1;
  const monoids = new BoundedCache(MAX_LIMBS, (limbCount: number): Monoid => {
    const kernels = new AnyModulus(LIMB_BITS, limbCount);
    return {
      size: ROW,
      identity: ONE,
      copy: (out, from) => limbs.copyWithin(out / 4, from / 4, from / 4 + limbCount),
      multiply: linker.link(kernels.multiply),
      squareTimes: linker.link(kernels.squareTimes),
    };
  });
  return { limbs, monoids };
});

export function isSmall(modulus: bigint): boolean {
  return modulus < MODULUS_BOUND;
}

export function smallPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const { limbs, monoids } = workspace();
  const limbCount = Math.ceil((modulus.toString(16).length + 1) / LIMB_DIGITS);
  const radixBits = BigInt(LIMB_BITS * limbCount);
  const monoid = monoids.get(limbCount);
  const store = (pointer: number, value: bigint) => {
    const text = value.toString(16).padStart(LIMB_DIGITS * limbCount, "0");
    for (let index = 0, end = text.length; end > 0; index++, end -= LIMB_DIGITS) {
      limbs[pointer / 4 + index] = Number.parseInt(text.slice(end - LIMB_DIGITS, end), 16);
    }
  };
  store(MODULUS, modulus);
  store(TABLE, (base << radixBits) % modulus);
  store(ONE, (1n << radixBits) % modulus);
  limbs[NEGATED_INVERSE / 4] = Number(inverseModPowerOfTwo(-modulus, LIMB_BITS));

  const windowBits = exponent >> 32n ? 5 : 2;
  fillTable(monoid, TABLE, 2 ** (windowBits - 1));
  productOfPowers(monoid, RESULT, [{ table: TABLE, digits: digitsOf(exponent, windowBits, false) }]);
  monoid.multiply(RESULT, RESULT, RAW_ONE);

  let power = 0n;
  for (let index = limbCount - 1; index >= 0; index--) {
    power = (power << BigInt(LIMB_BITS)) | BigInt(limbs[RESULT / 4 + index] as number);
  }
  return power === modulus ? 0n : power;
}
