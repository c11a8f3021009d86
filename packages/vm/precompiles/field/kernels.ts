/**
 * Arithmetic modulo a fixed prime `p`, as WebAssembly. Elements are in Montgomery form: x is kept as x·R for a power of
 * two R, so that reducing a product takes shifts and no division (Handbook of Applied Cryptography, 14.3.2). Every
 * kernel takes and leaves values between -1.1p and 1.1p.
 * https://cacr.uwaterloo.ca/hac/about/chap14.pdf
 */
import { wasm } from "../../../support/index.js";
import { inverseModPowerOfTwo, Limbs, limbAt, scaled, total } from "./limbs.js";

type Code = wasm.Code;
const { func, i32, i64, v128, times } = wasm;
const { set, loop, branchIf } = wasm.control;

/** The sizes of a linear kernel's coefficients may add up to this, which keeps its estimated quotient within 0.02. */
const MAX_WEIGHT = 1024;
const RECIPROCAL_BITS = 48n;

export class Kernels extends Limbs {
  /** The bytes of an element as a big-endian number. */
  readonly width: number;
  protected readonly negatedInverse: Code;
  private readonly modulusLimbs: readonly number[];
  private readonly linearKernels = new Map<string, wasm.WasmFunction>();

  /** A column of `dot` holds three products a limb, which must stay below 2^63: 27 of 58 bits, or 42 of 56. */
  constructor(readonly modulus: bigint) {
    const [width, limbBits, limbCount] = modulus >> 256n ? [48, 28, 14] : [32, 29, 9];
    super(limbBits, limbCount);
    this.width = width;
    this.modulusLimbs = this.limbsOf(modulus);
    this.negatedInverse = i64.const(inverseModPowerOfTwo(-modulus, limbBits));
  }

  limbsOf(value: bigint): number[] {
    return times(this.limbCount, (index) =>
      Number(BigInt.asUintN(this.limbBits, value >> BigInt(index * this.limbBits))),
    );
  }

  protected timesModulus(factor: Code, index: number): Code[] {
    const limb = this.modulusLimbs[index];
    return limb ? [scaled(factor, limb)] : [];
  }

  /** A loop over the limbs of `a` and `c`. Unrolled, the code is so long that it runs more slowly. */
  private dot(join: (first: Code, second: Code) => Code): wasm.WasmFunction {
    return func(["i32", "i32", "i32", "i32", "i32"], [], (newLocal, out, a, b, c, d) => {
      const [rowB, rowD] = [this.loaded(newLocal, b), this.loaded(newLocal, d)];
      const sums = times(this.limbCount, () => newLocal("i64"));
      const [limbA, limbC, factor, carry] = [newLocal("i64"), newLocal("i64"), newLocal("i64"), newLocal("i64")];
      const offset = newLocal("i32");
      const column = (at: number) =>
        i64.add(sums[at] as Code, join(i64.mul(limbA, rowB.limbs[at] as Code), i64.mul(limbC, rowD.limbs[at] as Code)));
      const step = [
        set(limbA, limbAt(i32.add(a, offset), 0)),
        set(limbC, limbAt(i32.add(c, offset), 0)),
        this.clearColumn(carry, factor, column(0)),
        // Each sum moves down one place.
        sums
          .slice(0, -1)
          .map((sum, at) =>
            set(sum, total([column(at + 1), ...this.timesModulus(factor, at + 1), ...(at === 0 ? [carry] : [])])),
          ),
        set(offset, i32.add(offset, i32.const(4))),
      ];
      return [
        [rowB.load, rowD.load],
        loop((again) => [step, branchIf(i32.lt(offset, i32.const(4 * this.limbCount)), again)]),
        set(carry, i64.const(0)),
        sums.map((sum, at) => this.carryInto(out, at, carry, [sum])),
      ];
    });
  }

  /** `(out, a, b, c, d)`: a·b + c·d and a·b - c·d, each for the price of one reduction. */
  readonly productSum = this.dot(i64.add);
  readonly productDifference = this.dot(i64.sub);

  /** `(out, ...elements)`: a sum of small multiples, less the nearest multiple of `p`. So a zero has no bits set. */
  linear(coefficients: readonly number[]): wasm.WasmFunction {
    const key = coefficients.join();
    const kernel = this.linearKernels.get(key) ?? this.newLinear(coefficients);
    this.linearKernels.set(key, kernel);
    return kernel;
  }

  private newLinear(coefficients: readonly number[]): wasm.WasmFunction {
    const weight = coefficients.reduce((sum, coefficient) => sum + Math.abs(coefficient), 0);
    if (weight > MAX_WEIGHT) throw new Error(`the coefficients ${coefficients} are too large for one reduction`);
    const top = this.limbCount - 1;
    const reciprocal = (1n << (RECIPROCAL_BITS + BigInt(top * this.limbBits))) / this.modulus;
    const params: ["i32", ..."i32"[]] = ["i32", ...coefficients.map(() => "i32" as const)];
    return func(params, [], (newLocal, out, ...elements) => {
      const [quotient, carry] = [newLocal("i64"), newLocal("i64")];
      const column = (index: number) =>
        coefficients.reduce<Code>((sum, coefficient, at) => {
          const term = scaled(limbAt(elements[at] as Code, index), Math.abs(coefficient));
          return coefficient < 0 ? i64.sub(sum, term) : i64.add(sum, term);
        }, i64.const(0));
      const estimate = i64.add(i64.mul(column(top), i64.const(-reciprocal)), i64.const(1n << (RECIPROCAL_BITS - 1n)));
      return [
        set(quotient, i64.shrSigned(estimate, i64.const(RECIPROCAL_BITS))),
        times(this.limbCount, (at) => this.carryInto(out, at, carry, [column(at), ...this.timesModulus(quotient, at)])),
      ];
    });
  }

  /** `(out, a, u, b, v)`: (u·a + v·b) over the size of a limb, for plain integers `u` and `v`. Used to invert. */
  readonly mix = func(["i32", "i32", "i32", "i32", "i32"], [], (newLocal, out, a, u, b, v) => {
    const term = (element: Code, factor: Code, index: number) =>
      i64.mul(limbAt(element, index), i64.fromI32Signed(factor));
    return this.montgomery(newLocal, out, 1, (at) => (at < this.limbCount ? [term(a, u, at), term(b, v, at)] : []));
  });

  /** `(out, a)` */
  readonly copy = func(["i32", "i32"], [], (_, out, element) =>
    times(this.stride / 8, (index) => i64.store(out, i64.load(element, 8 * index), 8 * index)),
  );

  /** `(a)`: whether no bit is set. */
  readonly isBlank = func(["i32"], ["i32"], (_, element) =>
    i64.eqz(times(this.limbCount, (index) => limbAt(element, index)).reduce(i64.or)),
  );

  /** The 64 bits from `position` up of a row of `size`-bit parts. */
  private regroup(parts: readonly Code[], size: number, position: number): Code {
    const pieces = parts.flatMap((part, index) => {
      const distance = index * size - position;
      if (distance <= -size || distance >= 64) return [];
      return [distance < 0 ? i64.shr(part, i64.const(-distance)) : i64.shl(part, i64.const(distance))];
    });
    return pieces.reduce(i64.or);
  }

  /** `(out, bytes)`: splits a big-endian number into limbs, and tells whether it is below `p`. */
  readonly unpack = func(["i32", "i32"], ["i32"], (newLocal, out, bytes) => {
    const words = times(this.width / 8, () => newLocal("i64"));
    const [limb, borrow] = [newLocal("i64"), newLocal("i64")];
    const pair = (index: number) => v128.reverseBytes(v128.load(bytes, this.width - 16 * (index + 1)));
    return [
      words.map((word, index) => set(word, v128.i64Lane(pair(index >> 1), index & 1 ? 1 : 0))),
      this.modulusLimbs.map((modulusLimb, index) => [
        set(limb, i64.and(this.regroup(words, 64, index * this.limbBits), this.mask)),
        i64.store32(out, limb, 4 * index),
        set(borrow, i64.shrSigned(total([borrow, limb, i64.const(-modulusLimb)]), this.shift)),
      ]),
      i32.eqz(i64.eqz(borrow)),
    ];
  });

  /** `(bytes, a)`: joins the limbs of a value from zero to `p`. */
  readonly pack = func(["i32", "i32"], [], (_, bytes, element) => {
    const limbs = times(this.limbCount, (index) => limbAt(element, index));
    const word = (index: number) => this.regroup(limbs, this.limbBits, 64 * index);
    return times(this.width / 16, (index) =>
      v128.store(
        bytes,
        v128.reverseBytes(v128.fromI64s(word(2 * index), word(2 * index + 1))),
        this.width - 16 * (index + 1),
      ),
    );
  });
}
