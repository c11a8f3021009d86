/** Inversion by Bernstein and Yang's division steps, in variable time. https://gcd.cr.yp.to/safegcd-20190413.pdf */
import type { Formula, Machine, Pointer } from "./machine.js";

type Mix = (out: Pointer, a: Pointer, u: number, b: Pointer, v: number) => void;

/** The result inverts any element but zero. */
export function inverter(machine: Machine): (out: Pointer, element: Pointer) => void {
  const { kernels, linker, limbs, modulus, radix, stride } = machine;
  const mix = linker.link<Mix>(kernels.mix);
  const isBlank = linker.link<(element: Pointer) => number>(kernels.isBlank);
  const reduce = linker.link<Formula>(kernels.linear([1]));
  const negate = linker.link<Formula>(kernels.linear([-1]));
  // The state is f, g, d and e, where d·element = f·R² and e·element = g·R². Each round writes the other copy.
  const start = machine.raw(modulus);
  for (const value of [0n, 0n, (radix * radix) % modulus]) machine.raw(value);
  const copies = [machine.allocate(4), machine.allocate(4)] as const;

  return (out, element) => {
    let [state, next] = copies;
    machine.copy(state, start, 4);
    machine.copy(state + stride, element, 1);
    let eta = -1;
    while (!isBlank(state + stride)) {
      // A limb's worth of steps depends on the lowest limbs alone. They add up to the matrix (u v, q r).
      let f = limbs[state >> 2] as number;
      let g = limbs[(state + stride) >> 2] as number;
      let u = 1;
      let v = 0;
      let q = 0;
      let r = 1;
      for (let left = kernels.limbBits; ; ) {
        const bounded = g | (-1 << left);
        const zeros = 31 - Math.clz32(bounded & -bounded);
        g >>= zeros;
        u <<= zeros;
        v <<= zeros;
        eta -= zeros;
        left -= zeros;
        if (left === 0) break;
        if (eta < 0) {
          const oldF = f;
          const oldU = u;
          const oldV = v;
          eta = -eta | 0;
          f = g;
          u = q;
          v = r;
          g = -oldF | 0;
          q = -oldU | 0;
          r = -oldV | 0;
        }
        // f·(f² - 2) is -1/f to six bits, so this multiple of f clears up to six bits of g at once.
        const multiple = Math.imul(Math.imul(f, g), Math.imul(f, f) - 2) & ((1 << Math.min(eta + 1, left, 6)) - 1);
        g = (g + Math.imul(f, multiple)) | 0;
        q = (q + Math.imul(u, multiple)) | 0;
        r = (r + Math.imul(v, multiple)) | 0;
      }
      for (let row = 0; row < 4 * stride; row += 2 * stride) {
        mix(next + row, state + row, u, state + row + stride, v);
        mix(next + row + stride, state + row, q, state + row + stride, r);
      }
      const done = state;
      state = next;
      next = done;
    }
    // Now f is 1 or -1, and d has grown by at most p a round.
    (limbs[state >> 2] === 1 ? reduce : negate)(out, state + 2 * stride);
  };
}
