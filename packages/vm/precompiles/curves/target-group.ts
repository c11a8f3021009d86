/**
 * The arithmetic in Fp12 that a pairing's values need. The final exponent is an easy part, (p⁶ - 1)(p² + 1), times a
 * hard part that each curve supplies. After the easy part a value's inverse is its conjugate, and Granger and Scott's
 * quicker squaring applies.
 * https://eprint.iacr.org/2009/565
 */
import type { Field } from "../field/fields.js";
import type { Pair } from "../field/formula.js";
import type { Formula, Pointer } from "../field/machine.js";
import type { Monoid } from "../field/powers.js";
import type { Fp2, Tower } from "../field/tower.js";

/** (real + i)^exponent, for working out constants. */
function complexPower(real: bigint, exponent: bigint, modulus: bigint): Pair<bigint> {
  let [a, b] = [1n, 0n];
  for (const bit of exponent.toString(2)) {
    [a, b] = [((a + b) * (a - b)) % modulus, (2n * a * b) % modulus];
    if (bit === "1") [a, b] = [a * real - b, b * real + a];
  }
  return [a, b];
}

/** `squareTimes` and `divide` hold only in the cyclotomic subgroup, where `easyPart` leaves its result. */
export class TargetGroup implements Monoid {
  readonly size: number;
  readonly multiply: Formula;
  readonly divide: Formula;
  readonly square: Formula;
  readonly squareTimes: (value: Pointer, count: number) => void;
  readonly frobenius: Formula;
  private readonly conjugate: Formula;
  private readonly lessOne: Formula;
  readonly identity: Pointer;
  private readonly scratch: Pair<Pointer>;
  private readonly factors = new Map<number, Fp2>();

  constructor(
    private readonly field: Field<Fp2>,
    private readonly tower: Tower,
  ) {
    const { machine } = field;
    const { fp12 } = tower;
    this.size = fp12.elements * machine.stride;
    this.multiply = machine.formula([fp12, fp12], fp12.mul);
    this.square = machine.formula([fp12], fp12.square);
    this.squareTimes = machine.iterated(fp12, (value) => tower.cyclotomicSquare(value));
    this.frobenius = machine.formula([fp12], (value) => tower.frobenius(value, (power) => this.factor(power)));
    this.conjugate = machine.formula([fp12], (value) => tower.conjugate12(value));
    this.lessOne = machine.formula([machine.fp], (value) => machine.fp.sub(value, machine.constant(1n)));
    this.identity = machine.raw(machine.radix);
    machine.allocate(fp12.elements - 1);
    this.scratch = [this.allocate(1), this.allocate(1)];
    const conjugated = this.allocate(1);
    this.divide = (out, a, b) => {
      this.conjugate(conjugated, b);
      this.multiply(out, a, conjugated);
    };
  }

  /** ξ^(power·(p - 1)/6), by which the power p multiplies w^power. For use in formulas. */
  factor(power: number): Fp2 {
    const p = this.field.machine.modulus;
    const exponent = ((BigInt(power) * (p - 1n)) / 6n + p * p - 1n) % (p * p - 1n);
    const factor = this.factors.get(power) ?? this.field.constant(complexPower(BigInt(this.tower.xiReal), exponent, p));
    this.factors.set(power, factor);
    return factor;
  }

  allocate(count: number): Pointer {
    return this.field.machine.allocate(12 * count);
  }

  copy(out: Pointer, from: Pointer): void {
    this.field.machine.copy(out, from, 12);
  }

  frobeniusTimes(out: Pointer, value: Pointer, count: number): void {
    for (let step = 0; step < count; step++) this.frobenius(out, step === 0 ? value : out);
  }

  /** Raises to (p⁶ - 1)(p² + 1). The inverse that this needs comes from the norm down to Fp2. */
  easyPart(value: Pointer): void {
    const [norm, others] = this.scratch;
    this.divide(norm, value, value);
    this.conjugate(value, value);
    this.square(value, value);
    this.frobeniusTimes(others, norm, 2);
    this.multiply(others, others, norm);
    this.frobeniusTimes(others, others, 2);
    this.multiply(norm, norm, others);
    this.field.invert(norm, norm);
    this.multiply(value, value, others);
    this.multiply(value, value, norm);
    this.frobeniusTimes(others, value, 2);
    this.multiply(value, value, others);
  }

  isOne(value: Pointer): boolean {
    const [difference] = this.scratch;
    this.copy(difference, value);
    this.lessOne(difference, difference);
    for (let offset = 0; offset < this.size; offset += this.size / 6) {
      if (!this.field.isZero(difference + offset)) return false;
    }
    return true;
  }
}
