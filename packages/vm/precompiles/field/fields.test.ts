import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { p256 } from "@noble/curves/nist.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bigIntToBytes } from "../../../types/index.js";
import { PrimeField, quadraticField } from "./fields.js";
import { Machine } from "./machine.js";
import { Tower } from "./tower.js";

const RUNS = { numRuns: 400, seed: 1 };

describe.each([
  ["BN254", bn254.fields.Fp],
  ["BLS12-381", bls12_381.fields.Fp],
  ["P-256", p256.Point.Fp],
  ["P-256's order", p256.Point.Fn],
])("the field of %s", (_name, Fp) => {
  const p = Fp.ORDER;
  const machine = new Machine(p);
  const field = new PrimeField(machine);
  const { fp, kernels } = machine;
  const [a, b, out] = [machine.allocate(1), machine.allocate(1), machine.allocate(2)];
  const topShift = BigInt(kernels.limbBits * (kernels.limbCount - 1));

  /** Stored values over the whole range that kernels accept, often with every low limb full. */
  const bound = p + p / 11n;
  const stored = fc.oneof(
    fc.constantFrom(0n, 1n, -1n, p, -p, p - 1n, p + 1n, p / 2n, p / 2n + 1n),
    fc.bigInt(-bound, bound),
    fc.bigInt(-bound, bound).map((value) => value | ((1n << topShift) - 1n)),
  );
  const put = (pointer: number, value: bigint) => {
    machine.limbs.set([...kernels.limbsOf(value).slice(0, -1), Number(value >> topShift)], pointer / 4);
    return Fp.div(Fp.create(value), machine.radix);
  };

  test("computes formulas as integers do", () => {
    const formula = machine.formula([fp, fp], (x, y) => [
      fp.sub(fp.scale(fp.dot(x, x, 1, y, y), 500), fp.scale(fp.dot(x, y, -1, y, y), 500), fp.square(x)),
      fp.mul(fp.sub(x, y), fp.add(y, machine.constant(1000n))),
    ]);
    const holds = fc.property(stored, stored, (first, second) => {
      const [x, y] = [put(a, first), put(b, second)];
      formula(out, a, b);
      expect(field.toBigInt(out)).toBe(Fp.create(500n * (x * x + y * y) - 500n * (x * y - y * y) - x * x));
      expect(field.toBigInt(out + machine.stride)).toBe(Fp.create((x - y) * (y + 1000n)));
    });
    fc.assert(holds, RUNS);
  });

  test("knows every form of zero, and inverts the rest", () => {
    const holds = fc.property(stored, (value) => {
      const x = put(a, value);
      field.invert(out, a);
      expect(field.isZero(a)).toBe(x === 0n);
      expect(field.toBigInt(out)).toBe(x === 0n ? 0n : Fp.inv(x));
    });
    fc.assert(holds, RUNS);
  });

  test("reads numbers below the modulus only", () => {
    const accepts = (value: bigint) => field.read(a, bigIntToBytes(value, kernels.width));
    expect([p - 1n, p, p + 1n, 2n ** BigInt(8 * kernels.width) - 1n].map(accepts)).toEqual([true, false, false, false]);
  });
});

test("finds the square roots in Fp2, of real and imaginary elements too", () => {
  const { Fp, Fp2 } = bls12_381.fields;
  const machine = new Machine(Fp.ORDER);
  const base = new PrimeField(machine);
  const field = quadraticField(base, new Tower(machine.fp, 1));
  const [element, root] = [machine.allocate(2), machine.allocate(2)];
  const part = fc.oneof(fc.constant(0n), fc.bigInt(0n, Fp.ORDER - 1n));
  const holds = fc.property(part, part, (c0, c1) => {
    const square = Fp2.sqr({ c0, c1 });
    base.read(element, bigIntToBytes((square.c0 << 384n) | square.c1, 96));
    expect(field.sqrt(root, element)).toBe(true);
    expect(Fp2.sqr({ c0: base.toBigInt(root), c1: base.toBigInt(root + machine.stride) })).toEqual(square);
  });
  fc.assert(holds, RUNS);
});
