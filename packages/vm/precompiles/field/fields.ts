/** The prime field and its quadratic extension, as operations on elements in a machine's memory. */

import { lazy } from "../../../support/index.js";
import { bytesToBigInt } from "../../../types/index.js";
import { copyOf } from "../../bytes.js";
import type { Ring, Sum } from "./formula.js";
import { inverter } from "./inversion.js";
import type { Formula, Machine, Pointer } from "./machine.js";
import { fixedPower } from "./powers.js";
import type { Fp2, Tower } from "./tower.js";

export interface Field<T> {
  readonly machine: Machine;
  readonly ring: Ring<T>;
  readonly base: PrimeField;
  /** From its parts, the real one first. For use in formulas. */
  constant(parts: readonly bigint[]): T;
  isZero(element: Pointer): boolean;
  /** Zero gives zero. */
  invert(out: Pointer, element: Pointer): void;
  /** Tells whether there is a root. `out` must differ from `element`. */
  sqrt(out: Pointer, element: Pointer): boolean;
}

export class PrimeField implements Field<Sum> {
  readonly ring: Ring<Sum>;
  readonly base = this;
  readonly multiply: Formula;
  private readonly reduce: Formula;
  private readonly isBlank: (element: Pointer) => number;
  private readonly unpack: (out: Pointer, bytes: Pointer) => number;
  private readonly pack: (bytes: Pointer, element: Pointer) => void;
  private readonly invertNonZero: (out: Pointer, element: Pointer) => void;
  private readonly rootError: Formula;
  private readonly scratch: Pointer;
  private readonly buffer: Pointer;
  private readonly rawOne: Pointer;
  private readonly radixSquared: Pointer;

  constructor(readonly machine: Machine) {
    const { fp, kernels, linker } = machine;
    this.ring = fp;
    this.multiply = linker.link(kernels.multiply);
    this.reduce = linker.link(kernels.linear([1]));
    this.isBlank = linker.link(kernels.isBlank);
    this.unpack = linker.link(kernels.unpack);
    this.pack = linker.link(kernels.pack);
    this.invertNonZero = inverter(machine);
    this.rootError = machine.formula([fp, fp], (root, element) => fp.sub(fp.square(root), element));
    this.scratch = machine.allocate(1);
    this.buffer = machine.allocate(4);
    this.rawOne = machine.raw(1n);
    this.radixSquared = machine.raw(machine.radix ** 2n % machine.modulus);
  }

  constant([value = 0n]: readonly bigint[]): Sum {
    return this.machine.constant(value);
  }

  isZero(element: Pointer): boolean {
    this.reduce(this.scratch, element);
    return this.isBlank(this.scratch) === 1;
  }

  invert(out: Pointer, element: Pointer): void {
    if (this.isZero(element)) this.reduce(out, element);
    else this.invertNonZero(out, element);
  }

  private readonly rootPower = lazy(() => {
    const { machine, ring } = this;
    const identity = machine.raw(machine.radix);
    const monoid = {
      size: machine.stride,
      identity,
      allocate: (members: number) => machine.allocate(members),
      copy: (out: Pointer, from: Pointer) => machine.copy(out, from, 1),
      multiply: this.multiply,
      squareTimes: machine.iterated(ring, (value) => ring.square(value)),
    };
    return fixedPower(monoid, (machine.modulus + 1n) / 4n, 5);
  });

  /** For p = 3 mod 4. Where there is no root, `out` is a root of the negated element. */
  sqrt(out: Pointer, element: Pointer): boolean {
    this.rootPower()(out, element);
    this.rootError(this.scratch, out, element);
    return this.isZero(this.scratch);
  }

  /** Reads up to four big-endian elements, and tells whether all are below `p`. */
  read(out: Pointer, bytes: Uint8Array): boolean {
    const { stride, kernels } = this.machine;
    this.machine.bytes.set(bytes, this.buffer);
    for (let offset = 0, element = out; offset < bytes.length; offset += kernels.width, element += stride) {
      if (!this.unpack(element, this.buffer + offset)) return false;
      this.multiply(element, element, this.radixSquared);
    }
    return true;
  }

  /** Writes up to four elements. */
  write(from: Pointer, count: number): Uint8Array {
    const { stride, kernels, bytes } = this.machine;
    for (let index = 0; index < count; index++) {
      // Reducing first leaves a zero blank, where it would otherwise come out as p.
      this.reduce(this.scratch, from + index * stride);
      this.multiply(this.scratch, this.scratch, this.rawOne);
      this.pack(this.buffer + index * kernels.width, this.scratch);
    }
    return copyOf(bytes.subarray(this.buffer, this.buffer + count * kernels.width));
  }

  toBigInt(element: Pointer): bigint {
    return bytesToBigInt(this.write(element, 1));
  }
}

export function quadraticField(base: PrimeField, tower: Tower): Field<Fp2> {
  const { machine } = base;
  const { fp, stride } = machine;
  const { fp2 } = tower;
  const [norm, half, scratch] = [machine.allocate(1), machine.allocate(1), machine.allocate(1)];
  const normOf = machine.formula([fp2], ([a, b]) => fp.dot(a, a, 1, b, b));
  const conjugateTimes = machine.formula([fp2, fp], ([a, b], factor) => [
    fp.mul(a, factor),
    fp.scale(fp.mul(b, factor), -1),
  ]);
  const mean = machine.formula([fp, fp], (a, b) => fp.mul(fp.add(a, b), machine.constant((machine.modulus + 1n) / 2n)));
  const double = machine.formula([fp], (a) => fp.scale(a, 2));
  const swap = machine.formula([fp2], ([a, b]) => [b, a]);
  return {
    machine,
    base,
    ring: fp2,
    constant: ([real = 0n, imaginary = 0n]) => [machine.constant(real), machine.constant(imaginary)],
    isZero: (element) => base.isZero(element) && base.isZero(element + stride),
    invert(out, element) {
      normOf(norm, element);
      base.invert(norm, norm);
      conjugateTimes(out, element, norm);
    },
    /** The root of a + bi is s + (b/2s)i, where s² = (a + |a + bi|)/2. If only -s² has a root, the parts swap. */
    sqrt(out, element) {
      normOf(scratch, element);
      if (!base.sqrt(norm, scratch)) return false;
      mean(half, element, norm);
      const isReal = base.sqrt(out, base.isZero(half) ? element : half);
      double(scratch, out);
      base.invert(scratch, scratch);
      base.multiply(out + stride, element + stride, scratch);
      if (!isReal) swap(out, out);
      return true;
    },
  };
}
