import type { WeierstrassPoint, WeierstrassPointCons } from "@noble/curves/abstract/weierstrass.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { type Hex, testGroup } from "evmfill";
import { multiple, outsideG2, pointFrom } from "../../helpers/curve-points.js";
import { join, numbers } from "../../helpers/precompile-call.js";

export const eip2537 = testGroup().referenceSpec(2537, "bb29a0aa0fd9fa1ee2f4bc125a0feee1be0443b6");

export const FIELD_MODULUS =
  0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
export const GROUP_ORDER = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;

export const PAIRING = numbers(20, 0x0f);

export function pairingPrice(pairCount: number): number {
  return 37_700 + 32_600 * pairCount;
}

/** Field elements take 64 bytes, of which the first 16 are zero. */
export function elements(...values: bigint[]): Hex {
  return numbers(64, ...values);
}

/** Encoded points of one curve. `parts` lists a coordinate's real part first. */
function encodings<T>(Point: WeierstrassPointCons<T>, outsider: WeierstrassPoint<T>, parts: (value: T) => bigint[]) {
  const partsOf = (point: WeierstrassPoint<T>) => [...parts(point.toAffine().x), ...parts(point.toAffine().y)];
  const encode = (point: WeierstrassPoint<T>) => elements(...partsOf(point));
  const generator = partsOf(Point.BASE);
  const changed = (at: number, by: bigint) =>
    elements(...generator.map((part, index) => (index === at ? part + by : part)));
  const infinityWithModulusAt = (at: number) =>
    elements(...generator.map((_, index) => (index === at ? FIELD_MODULUS : 0n)));
  return {
    /** Infinity, with the modulus for each of its later zeros in turn. */
    unreducedInfinities: generator.slice(1).map((_, index) => infinityWithModulusAt(index + 1)),
    /** A multiple of the generator. Infinity is all zeros. */
    point: (scalar: bigint | number) => encode(multiple(Point, scalar)),
    /** A multiple of a point that is on the curve but outside the subgroup, plus a multiple of the generator. */
    outsider: (times: bigint, plus = 0) => encode(outsider.multiplyUnsafe(times).add(multiple(Point, plus))),
    /** What no precompile accepts. */
    malformed: {
      off_curve: changed(generator.length - 1, 1n),
      infinity_unreduced: infinityWithModulusAt(0),
      ...Object.fromEntries(
        generator.flatMap((_, part) => [
          [`part_${part}_unreduced`, changed(part, FIELD_MODULUS)],
          [`part_${part}_padding`, changed(part, 2n ** (part % 2 === 0 ? 384n : 511n))],
        ]),
      ),
    } as Record<string, Hex>,
  };
}

export const G1 = {
  name: "G1",
  add: { address: numbers(20, 0x0b), gas: 375 },
  msm: { address: numbers(20, 0x0c), gas: 12_000 },
  map: { address: numbers(20, 0x10), gas: 5_500 },
  discounts: [
    1000, 949, 848, 797, 764, 750, 738, 728, 719, 712, 705, 698, 692, 687, 682, 677, 673, 669, 665, 661, 658, 654, 651,
    648, 645, 642, 640, 637, 635, 632, 630, 627, 625, 623, 621, 619, 617, 615, 613, 611, 609, 608, 606, 604, 603, 601,
    599, 598, 596, 595, 593, 592, 591, 589, 588, 586, 585, 584, 582, 581, 580, 579, 577, 576, 575, 574, 573, 572, 570,
    569, 568, 567, 566, 565, 564, 563, 562, 561, 560, 559, 558, 557, 556, 555, 554, 553, 552, 551, 550, 549, 548, 547,
    547, 546, 545, 544, 543, 542, 541, 540, 540, 539, 538, 537, 536, 536, 535, 534, 533, 532, 532, 531, 530, 529, 528,
    528, 527, 526, 525, 525, 524, 523, 522, 522, 521, 520, 520, 519,
  ],
  ...encodings(bls12_381.G1.Point, pointFrom(bls12_381.G1.Point, 1n), (value) => [value]),
};

export const G2 = {
  name: "G2",
  add: { address: numbers(20, 0x0d), gas: 600 },
  msm: { address: numbers(20, 0x0e), gas: 22_500 },
  map: { address: numbers(20, 0x11), gas: 23_800 },
  discounts: [
    1000, 1000, 923, 884, 855, 832, 812, 796, 782, 770, 759, 749, 740, 732, 724, 717, 711, 704, 699, 693, 688, 683, 679,
    674, 670, 666, 663, 659, 655, 652, 649, 646, 643, 640, 637, 634, 632, 629, 627, 624, 622, 620, 618, 615, 613, 611,
    609, 607, 606, 604, 602, 600, 598, 597, 595, 593, 592, 590, 589, 587, 586, 584, 583, 582, 580, 579, 578, 576, 575,
    574, 573, 571, 570, 569, 568, 567, 566, 565, 563, 562, 561, 560, 559, 558, 557, 556, 555, 554, 553, 552, 552, 551,
    550, 549, 548, 547, 546, 545, 545, 544, 543, 542, 541, 541, 540, 539, 538, 537, 537, 536, 535, 535, 534, 533, 532,
    532, 531, 530, 530, 529, 528, 528, 527, 526, 526, 525, 524, 524,
  ],
  ...encodings(bls12_381.G2.Point, outsideG2(bls12_381), ({ c0, c1 }) => [c0, c1]),
};

/** Past the end of the table, its last discount applies. */
export function msmPrice({ msm, discounts }: typeof G1, termCount: number): number {
  return Math.floor((termCount * msm.gas * (discounts[Math.min(termCount, discounts.length) - 1] as number)) / 1000);
}

/** Multiples of the two generators. A list of pairs passes the check if the products `a·b` add up to zero. */
export function pair(a: bigint | number, b: bigint | number): Hex {
  return join(G1.point(a), G2.point(b));
}
