/**
 * BLS12-381 in WebAssembly. Its modulus and order are polynomials in a seed of few set bits, so membership tests and
 * the final exponentiation come down to a few multiplications by that seed.
 * https://eips.ethereum.org/EIPS/eip-2537
 */

import { lazy } from "../../../support/index.js";
import { bigIntToBytes, bytesToBigInt, concatBytes } from "../../../types/index.js";
import type { Formula, Pointer } from "../field/machine.js";
import { fixedPower } from "../field/powers.js";
import { G1_SWU, G2_SWU } from "./bls12-isogenies.js";
import type { Bls12Curve } from "./curve.js";
import { buildFamily, type Family } from "./family.js";
import type { Points } from "./jacobian.js";
import { pairingChecker } from "./pairing.js";
import { Subgroup } from "./subgroup.js";
import { type SwuConstants, swuMap } from "./swu.js";

/** The curve's seed x is the negation of this. */
const SEED = 0xd201000000010000n;
const ORDER = SEED ** 4n - SEED ** 2n + 1n;
const MODULUS = ((SEED + 1n) ** 2n * ORDER) / 3n - SEED;
/** The cube root of one whose rotation multiplies members of G1 by -x². */
const CUBE_ROOT = 0x5f19672fdf76ce51ba69c6076a0f77eaddb3a93be6f89688de17d813620a00022e01fffffffefffen;

const COMPRESSED = 0b100n;
const AT_INFINITY = 0b010n;
const LARGER_Y = 0b001n;
const X_BITS = 381;

/**
 * The subgroup whose members `endomorphism` multiplies by SEED^power. It does so to no other point of the curve, which
 * makes a quick test of membership. https://eprint.iacr.org/2021/1130
 */
function subgroup<T>(points: Points<T>, endomorphism: Formula, power: 1 | 2) {
  const timesSeed = fixedPower(points, SEED, 1);
  const [multiple, image] = [points.allocate(1), points.allocate(1)];
  const contains = (point: Pointer) => {
    timesSeed(multiple, point);
    if (power === 2) timesSeed(multiple, multiple);
    endomorphism(image, point);
    return points.equal(multiple, image);
  };
  const radix = SEED ** BigInt(power);
  const places = Array.from({ length: 4 / power }, (_, index) => radix ** BigInt(index));
  const split = (scalar: bigint) => places.map((place) => (scalar / place) % radix);
  return { contains, group: new Subgroup({ points, order: ORDER, contains, endomorphism, split }) };
}

/** Three times the exponent is (x - 1)²(x + p)(x² + p² - 1) + 3. https://eprint.iacr.org/2020/875 */
function hardPart({ target }: Family): (value: Pointer) => void {
  const toSeed = fixedPower(target, SEED, 1);
  const [result, power] = [target.allocate(1), target.allocate(1)];
  return (value) => {
    target.copy(result, value);
    for (let step = 0; step < 2; step++) {
      toSeed(power, result);
      target.multiply(result, result, power);
    }
    toSeed(power, result);
    target.frobenius(result, result);
    target.divide(result, result, power);
    toSeed(power, result);
    toSeed(power, power);
    target.divide(power, power, result);
    target.frobeniusTimes(result, result, 2);
    target.multiply(result, result, power);
    target.multiply(result, result, value);
    target.squareTimes(value, 1);
    target.multiply(value, value, result);
  };
}

/** Multiplies by (x² - x - 1) + (x - 1)ψ + 2ψ², as RFC 9380's appendix G.3 does. */
function g2CofactorClearer({ g2, psi }: Family): (out: Pointer, point: Pointer) => void {
  const timesSeed = fixedPower(g2, SEED, 1);
  const [image, sum] = [g2.allocate(1), g2.allocate(1)];
  return (out, point) => {
    psi(image, point);
    timesSeed(sum, point);
    g2.divide(sum, sum, image);
    g2.divide(out, sum, point);
    timesSeed(sum, sum);
    g2.multiply(out, out, sum);
    psi(image, image);
    g2.squareTimes(image, 1);
    g2.multiply(out, out, image);
  };
}

function mapper<T>(points: Points<T>, constants: SwuConstants, clearCofactor: (out: Pointer, point: Pointer) => void) {
  const map = swuMap(points, constants);
  const point = points.allocate(1);
  return (element: Uint8Array) => {
    if (!map(point, element)) return undefined;
    clearCofactor(point, point);
    return points.write(point);
  };
}

function decompressor({ g1 }: Family, inG1: (point: Pointer) => boolean): Bls12Curve["decompressG1"] {
  const { base, machine } = g1.field;
  const [square, root, point] = [machine.allocate(1), machine.allocate(1), g1.allocate(1)];
  return (compressed) => {
    const number = bytesToBigInt(compressed);
    const [flags, x] = [number >> BigInt(X_BITS), BigInt.asUintN(X_BITS, number)];
    if (flags === (COMPRESSED | AT_INFINITY) && x === 0n) return new Uint8Array(96);
    if ((flags & ~LARGER_Y) !== COMPRESSED) return undefined;
    base.read(square, bigIntToBytes((x ** 3n + 4n) % MODULUS, 48));
    if (!base.sqrt(root, square)) return undefined;
    const y = base.toBigInt(root);
    const isWanted = 2n * y > MODULUS === Boolean(flags & LARGER_Y);
    const affine = concatBytes([bigIntToBytes(x, 48), bigIntToBytes(isWanted ? y : MODULUS - y, 48)]);
    return g1.read(point, affine) && inG1(point) ? affine : undefined;
  };
}

export const fastBls12 = lazy((): Bls12Curve => {
  const family = buildFamily({ modulus: MODULUS, xiReal: 1, b: 4n, twistB: [4n, 4n], twist: "multiplied" });
  const g1 = subgroup(family.g1, family.rotation(CUBE_ROOT, -1), 2);
  const g2 = subgroup(family.g2, family.negatedPsi, 1);
  return {
    g1: g1.group,
    g2: g2.group,
    pairingCheck: pairingChecker(family, {
      loop: SEED,
      inG1: g1.contains,
      inG2: g2.contains,
      closingMaps: [],
      hardPart: hardPart(family),
    }),
    mapToG1: mapper(family.g1, G1_SWU, fixedPower(family.g1, SEED + 1n, 1)),
    mapToG2: mapper(family.g2, G2_SWU, g2CofactorClearer(family)),
    decompressG1: decompressor(family, g1.contains),
  };
});
