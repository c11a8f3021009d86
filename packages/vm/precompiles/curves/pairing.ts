/**
 * The optimal ate pairing, as a check that a product of pairings is one.
 *
 * Miller's loop walks from Q to a multiple of it by doubling and adding, and multiplies together the line of each step,
 * evaluated at P. The final exponentiation, to (p¹² - 1)/r, then removes what depends on the way taken. It is the dear
 * part, so the pairs' values are multiplied first and raised once. The lines are Costello, Lange and Naehrig's.
 * https://eips.ethereum.org/EIPS/eip-197
 * https://eips.ethereum.org/EIPS/eip-2537
 * https://eprint.iacr.org/2009/615
 */
import { pairOf, type Sum, type Triple, tripleOf, ZERO } from "../field/formula.js";
import type { Formula, Pointer } from "../field/machine.js";
import { digitsOf } from "../field/powers.js";
import type { Fp2, Fp12 } from "../field/tower.js";
import type { Pair, PairingCurve } from "./curve.js";
import type { Family } from "./family.js";

/** So many pairs share their squarings, and then the next ones take their room. */
const BATCH = 32;

interface PairingOptions {
  /** The size of the loop's parameter. Its sign would only invert the result. */
  readonly loop: bigint;
  inG1(point: Pointer): boolean;
  inG2(point: Pointer): boolean;
  /** Maps that are applied to Q in turn after the loop; the line through each image is a factor too. */
  readonly closingMaps: readonly Formula[];
  /** Raises to (p⁴ - p² + 1)/r, or to a multiple of it that is prime to r. */
  hardPart(value: Pointer): void;
}

/** Where one pair is kept. `walker` is a multiple of `q`, in projective coordinates, followed by its last line. */
interface Lane {
  readonly p: Pointer;
  readonly q: Pointer;
  readonly negatedQ: Pointer;
  readonly walker: Pointer;
}

function lineFormulas({ tower, g2, twist, twistB }: Family) {
  const { machine } = g2.field;
  const { fp2: F, fp12 } = tower;
  const [g1Point, g2Point, projective] = [pairOf(machine.fp), pairOf(F), tripleOf(F)];
  const line = (constant: Fp2, ofX: Fp2, ofY: Fp2, [x, y]: readonly [Sum, Sum]): Triple<Fp2> => [
    constant,
    F.mul(ofX, [x, ZERO]),
    F.mul(ofY, [y, ZERO]),
  ];
  return {
    tangent: machine.formula([projective, g1Point], ([x, y, z], p) => {
      const [yy, zz] = [F.square(y), F.square(z)];
      const e = F.scale(F.mul(zz, g2.field.constant(twistB)), 3);
      const h = F.sub(F.square(F.add(y, z)), yy, zz);
      const doubled = [
        F.scale(F.mul(F.mul(x, y), F.sub(yy, F.scale(e, 3))), 2),
        F.sub(F.square(F.add(yy, F.scale(e, 3))), F.scale(F.square(e), 12)),
        F.scale(F.mul(yy, h), 4),
      ];
      return [doubled, line(F.sub(yy, e), F.scale(F.square(x), -3), h, p)];
    }),
    chord: machine.formula([projective, g2Point, g1Point], ([x, y, z], [qx, qy], p) => {
      const [rise, run] = [F.sub(y, F.mul(qy, z)), F.sub(x, F.mul(qx, z))];
      const [cube, g] = [F.mul(run, F.square(run)), F.mul(x, F.square(run))];
      const h = F.sub(F.add(cube, F.mul(z, F.square(rise))), F.scale(g, 2));
      const sum = [F.mul(run, h), F.sub(F.mul(rise, F.sub(g, h)), F.mul(cube, y)), F.mul(z, cube)];
      return [sum, line(F.sub(F.mul(rise, qx), F.mul(run, qy)), F.scale(rise, -1), run, p)];
    }),
    timesLine: machine.formula([fp12, pairOf(projective)], (value, [, [constant, ofX, ofY]]) => {
      const zero: Fp2 = [ZERO, ZERO];
      const sparse: Fp12 =
        twist === "multiplied"
          ? [
              [constant, ofX, zero],
              [zero, ofY, zero],
            ]
          : [
              [ofY, zero, zero],
              [ofX, constant, zero],
            ];
      return fp12.mul(value, sparse);
    }),
  };
}

export function pairingChecker(family: Family, options: PairingOptions): PairingCurve["pairingCheck"] {
  const { target, g1, g2 } = family;
  const { inG1, inG2, closingMaps, hardPart } = options;
  const { tangent, chord, timesLine } = lineFormulas(family);
  const digits = [...digitsOf(options.loop, 1, true)];
  const steps = digits.slice(0, digits.lastIndexOf(1)).reverse();
  const [product, value] = [target.allocate(1), target.allocate(1)];
  const lanes = Array.from(
    { length: BATCH },
    (): Lane => ({ p: g1.allocate(1), q: g2.allocate(1), negatedQ: g2.allocate(1), walker: g2.allocate(2) }),
  );

  function addStep({ p, walker }: Lane, point: Pointer): void {
    chord(walker, walker, point, p);
    timesLine(value, value, walker);
  }

  function millerLoop(batch: readonly Lane[]): void {
    target.copy(value, target.identity);
    for (const { q, negatedQ, walker } of batch) {
      g2.copy(walker, q);
      g2.negate(negatedQ, q);
    }
    for (const digit of steps) {
      target.square(value, value);
      for (const lane of batch) {
        tangent(lane.walker, lane.walker, lane.p);
        timesLine(value, value, lane.walker);
        if (digit !== 0) addStep(lane, digit > 0 ? lane.q : lane.negatedQ);
      }
    }
    for (const lane of batch) {
      for (const map of closingMaps) {
        map(lane.q, lane.q);
        addStep(lane, lane.q);
      }
    }
    target.multiply(product, product, value);
  }

  return (pairs: readonly Pair[]) => {
    target.copy(product, target.identity);
    let used = 0;
    for (const pair of pairs) {
      if (used === BATCH) {
        millerLoop(lanes);
        used = 0;
      }
      const { p, q } = lanes[used] as Lane;
      if (!g1.read(p, pair.g1) || !g2.read(q, pair.g2) || !inG1(p) || !inG2(q)) return undefined;
      if (!g1.isInfinity(p) && !g2.isInfinity(q)) used++;
    }
    if (used > 0) millerLoop(lanes.slice(0, used));
    if (target.isOne(product)) return true;
    target.easyPart(product);
    hardPart(product);
    return target.isOne(product);
  };
}
