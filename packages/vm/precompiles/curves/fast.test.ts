import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { p256 } from "@noble/curves/nist.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bigIntToBytes, concatBytes } from "../../../types/index.js";
import type { Group, Pair } from "./curve.js";
import { fastBls12 } from "./fast-bls12.js";
import { fastBn254 } from "./fast-bn254.js";
import { fastP256 } from "./fast-p256.js";
import { portableBls12, portableBn254, portableP256 } from "./testdata/portable.js";

const runs = (numRuns: number) => ({ numRuns, seed: 2537 });
const encode = (width: number, ...numbers: bigint[]) => concatBytes(numbers.map((n) => bigIntToBytes(n, width)));
const nearOrBelow = (edge: bigint, bits: bigint) =>
  fc.oneof(fc.constantFrom(0n, 1n, 2n, edge - 1n, edge, edge + 1n, 2n ** bits - 1n), fc.bigInt(0n, edge - 1n));

/** Encoded points of one curve: multiples of the generators, and points of the curves that lie anywhere. */
function pointsOf(curve: typeof bn254 | typeof bls12_381, width: number) {
  const { Fp, Fp2, Fr } = curve.fields;
  const firstWithRoot = (from: bigint, pointAt: (x: bigint) => Uint8Array): Uint8Array => {
    try {
      return pointAt(from);
    } catch {
      return firstWithRoot(from + 1n, pointAt);
    }
  };
  return {
    g1(multiple: bigint) {
      const { x, y } = curve.G1.Point.BASE.multiplyUnsafe(Fr.create(multiple)).toAffine();
      return encode(width, x, y);
    },
    g2(multiple: bigint) {
      const { x, y } = curve.G2.Point.BASE.multiplyUnsafe(Fr.create(multiple)).toAffine();
      return encode(width, x.c0, x.c1, y.c0, y.c1);
    },
    anyG1: (from: bigint) =>
      firstWithRoot(from, (x) => encode(width, x, Fp.sqrt(Fp.create(x ** 3n + curve.G1.Point.CURVE().b)))),
    anyG2: (from: bigint) =>
      firstWithRoot(from, (c0) => {
        const y = Fp2.sqrt(Fp2.add(Fp2.pow({ c0, c1: 1n }, 3n), curve.G2.Point.CURVE().b));
        return encode(width, c0, 1n, y.c0, y.c1);
      }),
  };
}

const bn = pointsOf(bn254, 32);
const bls = pointsOf(bls12_381, 48);
const small = fc.bigInt(-3n, 3n);

describe.each([
  {
    name: "BN254 G1",
    fast: () => fastBn254().g1,
    portable: () => portableBn254().g1,
    member: bn.g1,
    any: bn.anyG1,
    order: bn254.fields.Fr.ORDER,
  },
  {
    name: "BLS12-381 G1",
    fast: () => fastBls12().g1,
    portable: () => portableBls12().g1,
    member: bls.g1,
    any: bls.anyG1,
    order: bls12_381.fields.Fr.ORDER,
  },
  {
    name: "BLS12-381 G2",
    fast: () => fastBls12().g2,
    portable: () => portableBls12().g2,
    member: bls.g2,
    any: bls.anyG2,
    order: bls12_381.fields.Fr.ORDER,
  },
])("$name", ({ fast, portable, member, any, order }) => {
  const damaged = fc.tuple(small.map(member), fc.nat()).map(([bytes, at]) => bytes.with(at % bytes.length, 0xff));
  const point = fc.oneof({ arbitrary: small.map(member), weight: 6 }, fc.bigInt(0n, 99n).map(any), damaged);
  const agree = (use: (group: Group) => unknown) => {
    expect(use(fast())).toEqual(use(portable()));
  };

  test("adds as the portable one does", () => {
    fc.assert(
      fc.property(point, point, (a, b) => agree((group) => group.add(a, b))),
      runs(120),
    );
  });

  test("combines as the portable one does", () => {
    const term = fc.record({ point, scalar: nearOrBelow(order, 256n).map((scalar) => encode(32, scalar)) });
    fc.assert(
      fc.property(fc.array(term, { minLength: 1, maxLength: 3 }), (terms) => agree((group) => group.combine(terms))),
      runs(25),
    );
  });

  test("combines more terms than share one set of tables", () => {
    const terms = Array.from({ length: 70 }, (_, index) => ({
      point: member(3n),
      scalar: encode(32, order - BigInt(index)),
    }));
    expect(fast().combine(terms)).toEqual(member((-3n * 69n * 70n) / 2n));
  });
});

describe.each([
  { name: "BN254", fast: fastBn254, portable: portableBn254, points: bn },
  { name: "BLS12-381", fast: fastBls12, portable: portableBls12, points: bls },
])("the pairing check of $name", ({ fast, portable, points }) => {
  const pair = (a: bigint, b: bigint): Pair => ({ g1: points.g1(a), g2: points.g2(b) });

  test("is bilinear and not degenerate", () => {
    const scalar = fc.bigInt(1n, 2n ** 200n);
    const holds = fc.property(scalar, scalar, (a, b) => {
      expect(fast().pairingCheck([pair(a, b), pair(-a * b, 1n)])).toBe(true);
      expect(fast().pairingCheck([pair(a, b), pair(1n - a * b, 1n)])).toBe(false);
    });
    fc.assert(holds, runs(5));
  });

  test("agrees with the portable one on infinity and on points outside the subgroups", () => {
    const g1s = [points.g1(0n), points.g1(1n), points.anyG1(0n), points.anyG1(5n)];
    const g2s = [points.g2(0n), points.g2(1n), points.anyG2(0n), points.anyG2(50n)];
    for (const pairs of g1s.flatMap((g1) => g2s.map((g2) => [{ g1, g2 }]))) {
      expect(fast().pairingCheck(pairs)).toBe(portable().pairingCheck(pairs));
    }
  });

  test.each([32, 33, 65])("takes %i pairs", (count) => {
    const many = Array<Pair>(count - 1).fill(pair(1n, 1n));
    expect(fast().pairingCheck([...many, pair(BigInt(1 - count), 1n)])).toBe(true);
    expect(fast().pairingCheck([...many, pair(BigInt(count), 1n)])).toBe(false);
  });
});

describe("BLS12-381", () => {
  const element = nearOrBelow(bls12_381.fields.Fp.ORDER, 384n);

  test("maps elements as the portable one does", () => {
    const agree = fc.property(element, element, (a, b) => {
      expect(fastBls12().mapToG1(encode(48, a))).toEqual(portableBls12().mapToG1(encode(48, a)));
      expect(fastBls12().mapToG2(encode(48, a, b))).toEqual(portableBls12().mapToG2(encode(48, a, b)));
    });
    fc.assert(agree, {
      ...runs(40),
      examples: [
        [0n, 0n],
        [0n, 1n],
        [1n, 0n],
      ],
    });
  });

  test("decompresses as the portable one does, with every choice of flags", () => {
    const { x } = bls12_381.G1.Point.BASE.double().toAffine();
    for (const value of [0n, 1n, 4n, x, x + bls12_381.fields.Fp.ORDER].filter((n) => n < 2n ** 381n)) {
      for (let flags = 0n; flags < 8n; flags++) {
        const bytes = encode(48, (flags << 381n) | value);
        expect(fastBls12().decompressG1(bytes)).toEqual(portableBls12().decompressG1(bytes));
      }
    }
  });
});

test("P-256 verifies as the portable one does, whichever word is replaced", () => {
  const { ORDER } = p256.Point.Fn;
  const agree = fc.property(
    fc.bigInt(1n, ORDER - 1n),
    nearOrBelow(ORDER, 256n),
    fc.nat(4),
    nearOrBelow(ORDER, 256n),
    (secret, digest, index, word) => {
      const [key, hash] = [encode(32, secret), encode(32, digest)];
      const input = concatBytes([
        hash,
        p256.sign(hash, key, { prehash: false, lowS: false }),
        p256.getPublicKey(key, false).subarray(1),
      ]);
      const parts = [input.subarray(0, 32), input.subarray(32, 96), input.subarray(96)] as const;
      expect(fastP256()(...parts)).toBe(true);
      input.set(encode(32, word), 32 * index);
      expect(fastP256()(...parts)).toBe(portableP256()(...parts));
    },
  );
  fc.assert(agree, runs(60));
});
