/**
 * The simplified Shallue-van de Woestijne-Ulas map to an isogenous curve, and the isogeny back (RFC 9380, 6.6.3).
 * https://www.rfc-editor.org/rfc/rfc9380#section-6.6.3
 */
import type { Pointer } from "../field/machine.js";
import type { Points } from "./jacobian.js";

/** A constant's parts, the real one first. */
type Constant = readonly bigint[];

export interface SwuConstants {
  readonly z: Constant;
  readonly a: Constant;
  readonly b: Constant;
  /** The isogeny's polynomials, each from its constant term up. */
  readonly xNumerator: readonly Constant[];
  readonly xDenominator: readonly Constant[];
  readonly yNumerator: readonly Constant[];
  readonly yDenominator: readonly Constant[];
}

/** The result maps an element to a point of the curve, and tells whether the element is in the field. */
export function swuMap<T>(points: Points<T>, constants: SwuConstants): (out: Pointer, element: Uint8Array) => boolean {
  const { field } = points;
  const { machine, base, ring: F } = field;
  const [z, a, b] = [field.constant(constants.z), field.constant(constants.a), field.constant(constants.b)];
  const one = field.constant([1n]);
  const allocate = () => machine.allocate(F.elements);
  const [u, x, y, scratch] = [allocate(), allocate(), allocate(), allocate()];

  const zuu = (value: T) => F.mul(z, F.square(value));
  const quartic = (value: T) => F.add(F.square(zuu(value)), zuu(value));
  const denominator = machine.formula([F], (value) => F.mul(a, quartic(value)));
  const firstX = machine.formula([F, F], (value, inverse) =>
    F.scale(F.mul(F.mul(b, F.add(quartic(value), one)), inverse), -1),
  );
  const exceptionalDenominator = machine.formula([], () => F.scale(F.mul(a, z), -1));
  const secondX = machine.formula([F, F], (value, first) => F.mul(zuu(value), first));
  const cubic = machine.formula([F], (value) => F.add(F.mul(F.add(F.square(value), a), value), b));
  const negate = machine.formula([F], (value) => F.scale(value, -1));
  const isogeny = machine.formula([F, F], (fromX, fromY) => {
    const at = (polynomial: readonly Constant[]) =>
      polynomial.map((parts) => field.constant(parts)).reduceRight((sum, term) => F.add(F.mul(sum, fromX), term));
    const [xBelow, yBelow] = [at(constants.xDenominator), at(constants.yDenominator)];
    const toZ = F.mul(xBelow, yBelow);
    const toX = F.mul(F.mul(at(constants.xNumerator), yBelow), toZ);
    return [toX, F.mul(F.mul(F.mul(fromY, at(constants.yNumerator)), xBelow), F.square(toZ)), toZ];
  });

  /** The parity of the first part that is not zero. */
  const signOf = (element: Pointer) =>
    base.toBigInt(F.elements > 1 && base.isZero(element) ? element + machine.stride : element) & 1n;

  return (out, element) => {
    if (!base.read(u, element)) return false;
    denominator(scratch, u);
    if (field.isZero(scratch)) exceptionalDenominator(scratch);
    field.invert(scratch, scratch);
    firstX(x, u, scratch);
    cubic(scratch, x);
    if (!field.sqrt(y, scratch)) {
      secondX(x, u, x);
      cubic(scratch, x);
      field.sqrt(y, scratch);
    }
    if (signOf(u) !== signOf(y)) negate(y, y);
    isogeny(out, x, y);
    return true;
  };
}
