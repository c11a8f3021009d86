/** The curves in plain JavaScript, on noble's arithmetic. */
import type { BlsCurvePair } from "@noble/curves/abstract/bls.js";
import type { Fp2 } from "@noble/curves/abstract/tower.js";
import type { WeierstrassPoint, WeierstrassPointCons } from "@noble/curves/abstract/weierstrass.js";
import { bigIntToBytes, bytesToBigInt, concatBytes } from "../../../../types/index.js";
import { lazy, lazyModule } from "../../../../support/index.js";
import type { Bls12Curve, Group, PairingCurve, Verifier } from "../curve.js";

interface Coordinates<T> {
  read(bytes: Uint8Array): T;
  write(value: T): Uint8Array;
}

function primeField(width: number): Coordinates<bigint> {
  return { read: bytesToBigInt, write: (value) => bigIntToBytes(value, width) };
}

function quadraticField(width: number): Coordinates<Fp2> {
  return {
    read: (bytes) => ({ c0: bytesToBigInt(bytes.subarray(0, width)), c1: bytesToBigInt(bytes.subarray(width)) }),
    write: ({ c0, c1 }) => concatBytes([bigIntToBytes(c0, width), bigIntToBytes(c1, width)]),
  };
}

class PortableGroup<T> implements Group {
  constructor(
    private readonly Point: WeierstrassPointCons<T>,
    private readonly coordinates: Coordinates<T>,
  ) {}

  private readOnCurve(bytes: Uint8Array): WeierstrassPoint<T> | undefined {
    const { Fp } = this.Point;
    const x = this.coordinates.read(bytes.subarray(0, bytes.length / 2));
    const y = this.coordinates.read(bytes.subarray(bytes.length / 2));
    if (!Fp.isValid(x) || !Fp.isValid(y)) return undefined;
    if (Fp.is0(x) && Fp.is0(y)) return this.Point.ZERO;
    const onCurve = Fp.eql(Fp.sqr(y), Fp.add(Fp.mul(Fp.sqr(x), x), this.Point.CURVE().b));
    return onCurve ? this.Point.fromAffine({ x, y }) : undefined;
  }

  readInSubgroup(bytes: Uint8Array): WeierstrassPoint<T> | undefined {
    const point = this.readOnCurve(bytes);
    return point?.is0() || point?.isTorsionFree() ? point : undefined;
  }

  write(point: WeierstrassPoint<T>): Uint8Array {
    const { x, y } = point.toAffine();
    return concatBytes([this.coordinates.write(x), this.coordinates.write(y)]);
  }

  add: Group["add"] = (a, b) => {
    const [left, right] = [this.readOnCurve(a), this.readOnCurve(b)];
    return left && right && this.write(left.add(right));
  };

  combine: Group["combine"] = (terms) => {
    let sum = this.Point.ZERO;
    for (const term of terms) {
      const point = this.readInSubgroup(term.point);
      if (!point) return undefined;
      sum = sum.add(point.multiplyUnsafe(bytesToBigInt(term.scalar) % this.Point.Fn.ORDER));
    }
    return this.write(sum);
  };
}

function portableCurve(curve: BlsCurvePair, width: number) {
  const g1 = new PortableGroup(curve.G1.Point, primeField(width));
  const g2 = new PortableGroup(curve.G2.Point, quadraticField(width));
  const pairingCheck: PairingCurve["pairingCheck"] = (pairs) => {
    const finite = [];
    for (const pair of pairs) {
      const [p, q] = [g1.readInSubgroup(pair.g1), g2.readInSubgroup(pair.g2)];
      if (!p || !q) return undefined;
      if (!p.is0() && !q.is0()) finite.push({ g1: p, g2: q });
    }
    const { Fp12 } = curve.fields;
    return finite.length === 0 || Fp12.eql(curve.pairingBatch(finite), Fp12.ONE);
  };
  return { g1, g2, pairingCheck };
}

export const portableBn254 = lazy((): PairingCurve => {
  const { bn254 } = lazyModule<typeof import("@noble/curves/bn254.js")>("@noble/curves/bn254.js")();
  return portableCurve(bn254, 32);
});

export const portableBls12 = lazy((): Bls12Curve => {
  const { bls12_381 } = lazyModule<typeof import("@noble/curves/bls12-381.js")>("@noble/curves/bls12-381.js")();
  const curve = portableCurve(bls12_381, 48);
  const { Fp, Fp2 } = bls12_381.fields;
  // These take and give what RFC 9380 says, which is not what noble declares.
  const mapToG1 = bls12_381.G1.mapToCurve as unknown as (u: bigint) => WeierstrassPoint<bigint>;
  const mapToG2 = bls12_381.G2.mapToCurve as unknown as (u: bigint[]) => WeierstrassPoint<Fp2>;
  return {
    ...curve,
    mapToG1(element) {
      const u = bytesToBigInt(element);
      return Fp.isValid(u) ? curve.g1.write(mapToG1(u)) : undefined;
    },
    mapToG2(element) {
      const u = quadraticField(48).read(element);
      return Fp2.isValid(u) ? curve.g2.write(mapToG2([u.c0, u.c1])) : undefined;
    },
    decompressG1(compressed) {
      try {
        return curve.g1.write(bls12_381.G1.Point.fromBytes(compressed));
      } catch {
        return undefined;
      }
    },
  };
});

export const portableP256 = lazy((): Verifier => {
  const { p256 } = lazyModule<typeof import("@noble/curves/nist.js")>("@noble/curves/nist.js")();
  return (digest, signature, publicKey) =>
    p256.verify(signature, digest, concatBytes([Uint8Array.of(4), publicKey]), { prehash: false, lowS: false });
});
