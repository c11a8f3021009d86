/**
 * The parts of a pairing-friendly curve of embedding degree 12. G1 lies on y² = x³ + b over Fp. G2 would lie on the
 * same curve over Fp12, and is kept on a twist of it over Fp2, where a point is a sixth of the size.
 * https://eips.ethereum.org/EIPS/eip-197
 * https://eips.ethereum.org/EIPS/eip-2537
 */
import { PrimeField, quadraticField } from "../field/fields.js";
import { Machine } from "../field/machine.js";
import { Tower } from "../field/tower.js";
import { Points } from "./jacobian.js";
import { TargetGroup } from "./target-group.js";

interface FamilyOptions {
  readonly modulus: bigint;
  /** ξ is this plus i. */
  readonly xiReal: number;
  readonly b: bigint;
  /** G2's constant term, and whether it is `b` multiplied or divided by ξ. */
  readonly twistB: readonly bigint[];
  readonly twist: "multiplied" | "divided";
}

export type Family = ReturnType<typeof buildFamily>;

/** What BN and BLS12 curves have in common: a tower of fields, a curve, its sextic twist and a target group. */
export function buildFamily(options: FamilyOptions) {
  const machine = new Machine(options.modulus);
  const tower = new Tower(machine.fp, options.xiReal);
  const fp = new PrimeField(machine);
  const fp2 = quadraticField(fp, tower);
  const target = new TargetGroup(fp2, tower);
  const g1 = new Points(fp, { a: 0, b: [options.b] });
  const g2 = new Points(fp2, { a: 0, b: options.twistB });
  const direction = options.twist === "divided" ? 1 : -1;

  /** The Frobenius map ψ of the twist, which multiplies members of G2 by p; or its negation. */
  const psi = (sign: 1 | -1) =>
    machine.formula([g2.shape], ([x, y, z]) => [
      tower.fp2.mul(tower.conjugate2(x), target.factor(2 * direction)),
      tower.fp2.scale(tower.fp2.mul(tower.conjugate2(y), target.factor(3 * direction)), sign),
      tower.conjugate2(z),
    ]);

  /** The map of G1 that multiplies x by a cube root of one, and y by a sign. */
  const rotation = (cubeRoot: bigint, sign: 1 | -1) =>
    machine.formula([g1.shape], ([x, y, z]) => [
      machine.fp.mul(x, machine.constant(cubeRoot)),
      machine.fp.scale(y, sign),
      z,
    ]);

  return { ...options, tower, target, g1, g2, psi: psi(1), negatedPsi: psi(-1), rotation };
}
