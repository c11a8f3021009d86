/**
 * BN254 in WebAssembly. Every constant is a polynomial in the curve's seed, so G2's membership test and the final
 * exponentiation come down to a few multiplications by that seed.
 * https://eips.ethereum.org/EIPS/eip-196
 * https://eips.ethereum.org/EIPS/eip-197
 */
import { lazy } from "../../../support/index.js";
import type { Pointer } from "../field/machine.js";
import { fixedPower } from "../field/powers.js";
import type { PairingCurve } from "./curve.js";
import { buildFamily, type Family } from "./family.js";
import { pairingChecker } from "./pairing.js";
import { Subgroup } from "./subgroup.js";

const SEED = 4965661367192848881n;
/** 3/ξ */
const TWIST_B = [
  19485874751759354771024239261021720505790618469301721065564631296452457478373n,
  266929791119991161246907387137283842545076965332900288569378510910307636690n,
];

/** The coefficients start with the highest power's. */
function polynomial(...coefficients: bigint[]): bigint {
  return coefficients.reduce((value, coefficient) => value * SEED + coefficient);
}

/** Gallant, Lambert and Vanstone's split, for λ = 36x³ + 18x² + 6x + 1: the scalar less a near multiple of (a, b) and (-b, c). */
function splitter(order: bigint): (scalar: bigint) => bigint[] {
  const [a, b, c] = [polynomial(6n, 4n, 1n), polynomial(2n, 1n), polynomial(6n, 2n, 0n)];
  return (scalar) => {
    const [first, second] = [(scalar * c) / order, (scalar * b) / order];
    return [scalar - first * a - second * b, second * c - first * b];
  };
}

/** Whether (x + 1)Q + ψ(xQ) + ψ²(xQ) = ψ³(2xQ). https://eprint.iacr.org/2022/348 */
function g2Membership({ g2, psi }: Family): (point: Pointer) => boolean {
  const timesSeed = fixedPower(g2, SEED, 3);
  const [sum, image] = [g2.allocate(1), g2.allocate(1)];
  return (point) => {
    timesSeed(image, point);
    g2.copy(sum, point);
    for (let step = 0; step < 3; step++) {
      g2.multiply(sum, sum, image);
      psi(image, image);
    }
    g2.squareTimes(image, 1);
    return g2.equal(sum, image);
  };
}

/** Fuentes-Castañeda, Knapp and Rodríguez-Henríquez, "Faster hashing to G2", section 4.1. */
function hardPart({ target }: Family): (value: Pointer) => void {
  const toSeed = fixedPower(target, SEED, 3);
  const [twoX, sixXX, a, b] = [target.allocate(1), target.allocate(1), target.allocate(1), target.allocate(1)];
  return (value) => {
    toSeed(twoX, value);
    target.squareTimes(twoX, 1);
    target.copy(b, twoX);
    target.squareTimes(b, 1);
    target.multiply(b, b, twoX);
    toSeed(sixXX, b);
    toSeed(a, sixXX);
    target.squareTimes(a, 1);
    // The exponent of a becomes 12x³ + 6x² + 6x, and that of b 2x less.
    target.multiply(a, a, sixXX);
    target.multiply(a, a, b);
    target.divide(b, a, twoX);
    // By Horner's rule in p: (b/value)^(p³) · a^(p²) · b^p · a · sixXX · value.
    const result = twoX;
    target.divide(result, b, value);
    for (const factor of [a, b, a]) {
      target.frobenius(result, result);
      target.multiply(result, result, factor);
    }
    target.multiply(result, result, sixXX);
    target.multiply(value, value, result);
  };
}

export const fastBn254 = lazy((): PairingCurve => {
  const modulus = polynomial(36n, 36n, 24n, 6n, 1n);
  const order = polynomial(36n, 36n, 18n, 6n, 1n);
  const family = buildFamily({ modulus, xiReal: 9, b: 3n, twistB: TWIST_B, twist: "divided" });
  // The curve has prime order, so G1 is all of it.
  const inG1 = () => true;
  const endomorphism = family.rotation(polynomial(18n, 18n, 9n, 1n), 1);
  return {
    g1: new Subgroup({ points: family.g1, order, contains: inG1, endomorphism, split: splitter(order) }),
    pairingCheck: pairingChecker(family, {
      loop: polynomial(6n, 2n),
      inG1,
      inG2: g2Membership(family),
      closingMaps: [family.psi, family.negatedPsi],
      hardPart: hardPart(family),
    }),
  };
});
