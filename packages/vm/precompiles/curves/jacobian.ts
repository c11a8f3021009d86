/**
 * The points of y² = x³ + ax + b. In Jacobian coordinates, (x, y, z) stands for (x/z², y/z³) and z = 0 for infinity, so
 * adding and doubling need no inversion: only writing a point out takes one. No point may have order two.
 * https://hyperelliptic.org/EFD/g1p/auto-shortw-jacobian.html
 */
import type { Field } from "../field/fields.js";
import { type Shape, type Triple, tripleOf } from "../field/formula.js";
import type { Formula, Pointer } from "../field/machine.js";
import type { Monoid } from "../field/powers.js";

interface Equation {
  readonly a: 0 | -3;
  readonly b: readonly bigint[];
}

/**
 * The group law has the names of a product: `multiply` adds, `divide` subtracts and `squareTimes` doubles. A scalar
 * multiple is then a power, and the one algorithm in `powers.ts` serves points, field elements and pairing values.
 */
export class Points<T> implements Monoid {
  readonly shape: Shape<Triple<T>>;
  readonly size: number;
  readonly identity: Pointer;
  /** Doubles a point in place, `count` times. The loop runs inside WebAssembly, which saves a call for each. */
  readonly squareTimes: (point: Pointer, count: number) => void;
  readonly negate: Formula;
  private readonly chord: Formula;
  private readonly equationError: Formula;
  private readonly setOne: Formula;
  private readonly toAffine: Formula;
  private readonly sum: Pointer;
  private readonly negated: Pointer;
  private readonly zOffset: number;

  constructor(
    readonly field: Field<T>,
    equation: Equation,
  ) {
    const { machine, ring: F } = field;
    const point = tripleOf(F);
    this.shape = point;
    this.size = point.elements * machine.stride;
    this.zOffset = (2 * this.size) / 3;
    [this.identity, this.sum, this.negated] = [this.allocate(1), this.allocate(1), this.allocate(1)];

    this.squareTimes = machine.iterated(point, ([x, y, z]): Triple<T> => {
      // The tangent's slope is 3·slope/2yz.
      const slope = equation.a === 0 ? F.square(x) : F.mul(F.sub(x, F.square(z)), F.add(x, F.square(z)));
      const yy = F.square(y);
      const xyy = F.mul(x, yy);
      const newX = F.sub(F.scale(F.square(slope), 9), F.scale(xyy, 8));
      const newY = F.sub(F.scale(F.mul(slope, F.sub(F.scale(xyy, 4), newX)), 3), F.scale(F.square(yy), 8));
      return [newX, newY, F.scale(F.mul(y, z), 2)];
    });
    this.chord = machine.formula([point, point], ([x1, y1, z1], [x2, y2, z2]) => {
      const [zz1, zz2] = [F.square(z1), F.square(z2)];
      const [u, s] = [F.mul(x1, zz2), F.mul(y1, F.mul(z2, zz2))];
      const [run, rise] = [F.sub(F.mul(x2, zz1), u), F.sub(F.mul(y2, F.mul(z1, zz1)), s)];
      const [cube, v] = [F.mul(run, F.square(run)), F.mul(u, F.square(run))];
      const x = F.sub(F.square(rise), cube, F.scale(v, 2));
      return [x, F.sub(F.mul(rise, F.sub(v, x)), F.mul(s, cube)), F.mul(F.mul(z1, z2), run)];
    });
    this.negate = machine.formula([point], ([x, y, z]) => [x, F.scale(y, -1), z]);
    this.equationError = machine.formula([point], ([x, y]) =>
      F.sub(F.square(y), F.mul(F.square(x), x), F.scale(x, equation.a), field.constant(equation.b)),
    );
    this.setOne = machine.formula([], () => field.constant([1n]));
    this.toAffine = machine.formula([point, F], ([x, y], inverse) => [
      F.mul(x, F.square(inverse)),
      F.mul(y, F.mul(inverse, F.square(inverse))),
    ]);
  }

  allocate(count: number): Pointer {
    return this.field.machine.allocate(count * this.shape.elements);
  }

  copy(out: Pointer, from: Pointer): void {
    this.field.machine.copy(out, from, this.shape.elements);
  }

  isInfinity(point: Pointer): boolean {
    return this.field.isZero(point + this.zOffset);
  }

  /** `a + b`, by the chord through them. The special cases are rare, so they are looked for afterwards. */
  multiply(out: Pointer, a: Pointer, b: Pointer): void {
    const { sum } = this;
    this.chord(sum, a, b);
    // The chord has z = 0 for every special case. Between equal points it has x = 0 as well.
    if (!this.isInfinity(sum)) this.copy(out, sum);
    else if (this.isInfinity(a)) this.copy(out, b);
    else if (this.isInfinity(b)) this.copy(out, a);
    else if (!this.field.isZero(sum)) this.copy(out, this.identity);
    else {
      this.copy(out, a);
      this.squareTimes(out, 1);
    }
  }

  /** `a - b` */
  divide(out: Pointer, a: Pointer, b: Pointer): void {
    this.negate(this.negated, b);
    this.multiply(out, a, this.negated);
  }

  equal(a: Pointer, b: Pointer): boolean {
    this.divide(this.negated, a, b);
    return this.isInfinity(this.negated);
  }

  /** Reads affine coordinates, and tells whether they are a point of the curve. */
  read(out: Pointer, bytes: Uint8Array): boolean {
    const { field } = this;
    if (!field.base.read(out, bytes)) return false;
    this.setOne(out + this.zOffset);
    this.equationError(this.sum, out);
    if (field.isZero(this.sum)) return true;
    this.copy(out, this.identity);
    return bytes.every((byte) => byte === 0);
  }

  write(point: Pointer): Uint8Array {
    this.field.invert(this.sum, point + this.zOffset);
    this.toAffine(this.sum, point, this.sum);
    return this.field.base.write(this.sum, 2 * this.field.ring.elements);
  }
}
