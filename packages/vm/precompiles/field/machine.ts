import { lazy, wasm } from "../../../support/index.js";
import { Recorder, type Shape, type Slot, type Sum, stored } from "./formula.js";
import { Kernels } from "./kernels.js";

const { func, i32, control } = wasm;

const PAGES = 16;
const TEMPORARIES = 256;
const SMALL_CONSTANT = 32n;

/** The place of an element, or of a row of them, in a machine's memory. */
export type Pointer = number;
export type Formula = (out: Pointer, a?: Pointer, b?: Pointer, c?: Pointer) => void;

/** A memory of elements of one prime field, and the means to compile formulas that work on it. */
export class Machine {
  readonly kernels: Kernels;
  readonly fp: Recorder;
  readonly stride: number;
  readonly bytes: Uint8Array;
  readonly limbs: Int32Array;
  readonly linker: wasm.Linker;
  /** Montgomery's R, modulo `p`. */
  readonly radix: bigint;
  private readonly one: Slot;
  private used = 0;

  constructor(readonly modulus: bigint) {
    const memory = new WebAssembly.Memory({ initial: PAGES });
    this.bytes = new Uint8Array(memory.buffer);
    this.limbs = new Int32Array(memory.buffer);
    this.linker = new wasm.Linker(memory);
    this.kernels = new Kernels(modulus);
    this.stride = this.kernels.stride;
    this.radix = (1n << BigInt(this.kernels.limbBits * this.kernels.limbCount)) % modulus;
    this.one = this.constantSlot(1n);
    const temporaries = this.allocate(TEMPORARIES);
    this.fp = new Recorder(this.kernels, this.one, (index) => {
      if (index >= TEMPORARIES) throw new Error("a formula has too many steps");
      return temporaries + index * this.stride;
    });
  }

  /** Room for elements, zero at first. It is never freed, so take it once and use it again. */
  allocate(elements: number): Pointer {
    const pointer = this.used;
    this.used += elements * this.stride;
    if (this.used > this.bytes.length) throw new Error("the field's memory is full");
    return pointer;
  }

  /** Stores a number as it is, not in Montgomery form. */
  raw(value: bigint): Pointer {
    const pointer = this.allocate(1);
    this.limbs.set(this.kernels.limbsOf(value), pointer / 4);
    return pointer;
  }

  /** For use in formulas. */
  constant(value: bigint): Sum {
    if (value > -SMALL_CONSTANT && value < SMALL_CONSTANT) return this.fp.scale(stored(this.one), Number(value));
    return stored(this.constantSlot(value));
  }

  private constantSlot(value: bigint): Slot {
    const pointer = this.raw((((value % this.modulus) + this.modulus) * this.radix) % this.modulus);
    return { id: `@${pointer}`, address: i32.const(pointer) };
  }

  private read<T>(shape: Shape<T>, pointer: wasm.Code, name: number): T {
    let index = 0;
    return shape.build(() => {
      const offset = this.stride * index++;
      return stored({ id: `${name}+${offset}`, address: i32.add(pointer, i32.const(offset)) });
    });
  }

  /** A function of up to three inputs, compiled on first use. The result is any nesting of arrays of values. */
  formula<const Inputs extends readonly unknown[]>(
    shapes: { readonly [Index in keyof Inputs]: Shape<Inputs[Index]> },
    compute: (...inputs: Inputs) => unknown,
  ): Formula {
    return this.compiled(
      func(["i32", "i32", "i32", "i32"], [], (_, out, ...pointers) => {
        const inputs: unknown = shapes.map((shape, index) => this.read(shape, pointers[index] as wasm.Code, index));
        return this.fp.record(out, () => compute(...(inputs as Inputs)));
      }),
    );
  }

  /** A function that replaces a value by `step` of it, `count` times over. */
  iterated<T>(shape: Shape<T>, step: (value: T) => T): (value: Pointer, count: number) => void {
    return this.compiled(
      func(["i32", "i32", "i32", "i32"], [], (_, pointer, count) =>
        control.repeatWhile(count, [
          this.fp.record(pointer, () => step(this.read(shape, pointer, 0))),
          control.set(count, i32.sub(count, i32.const(1))),
        ]),
      ),
    );
  }

  private compiled(fn: wasm.WasmFunction): Formula {
    const linked = lazy(() => this.linker.link<Formula>(fn));
    return (out, a = 0, b = 0, c = 0) => linked()(out, a, b, c);
  }

  copy(out: Pointer, from: Pointer, elements: number): void {
    this.bytes.copyWithin(out, from, from + elements * this.stride);
  }
}
