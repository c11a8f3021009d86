/** Carries gas and words between the heap and JavaScript. */
import { lazy } from "../../support/index.js";
import type { Frame } from "../evm/frame.js";
import { heap } from "./heap.js";
import { REGISTER } from "./layout.js";

const TWO_TO_32 = 2 ** 32;
const GAS = REGISTER.gas / 4;
/** The 32-bit parts of a word. */
const PARTS = 8;
const RECENT_WORDS = 64;

class Bridge {
  readonly words32 = new Int32Array(heap().memory.buffer);
  private readonly limbs = new BigUint64Array(heap().memory.buffer);
  /** Set while WebAssembly runs. */
  frame: Frame | undefined = undefined;
  /** A wide bigint takes six others to put together, and the same addresses and keys come by again and again. */
  private readonly recentWords = new Array<bigint>(RECENT_WORDS).fill(0n);
  private readonly recentParts = new Int32Array(PARTS * RECENT_WORDS);

  get gas(): number {
    const [low, high] = [this.words32[GAS] as number, this.words32[GAS + 1] as number];
    return high === 0 && low >= 0 ? low : (low >>> 0) + high * TWO_TO_32;
  }

  set gas(gas: number) {
    this.words32[GAS] = gas;
    this.words32[GAS + 1] = gas < TWO_TO_32 ? 0 : gas / TWO_TO_32;
  }

  readWord(address: number): bigint {
    const { words32 } = this;
    const first = address >> 2;
    let upper = 0;
    for (let part = 2; part < PARTS; part++) upper |= words32[first + part] as number;
    return upper === 0 ? (this.limbs[address >> 3] as bigint) : this.readWideWord(address, upper);
  }

  private readWideWord(address: number, upper: number): bigint {
    const { words32, limbs, recentParts } = this;
    const first = address >> 2;
    const limb = address >> 3;
    const index = ((words32[first] as number) ^ upper) & (RECENT_WORDS - 1);
    let difference = 0;
    for (let part = 0; part < PARTS; part++) {
      difference |= (recentParts[PARTS * index + part] as number) ^ (words32[first + part] as number);
      recentParts[PARTS * index + part] = words32[first + part] as number;
    }
    if (difference !== 0) {
      const high = ((limbs[limb + 3] as bigint) << 64n) | (limbs[limb + 2] as bigint);
      this.recentWords[index] = (((high << 64n) | (limbs[limb + 1] as bigint)) << 64n) | (limbs[limb] as bigint);
    }
    return this.recentWords[index] as bigint;
  }

  writeWord(address: number, word: bigint): void {
    const { limbs } = this;
    const limb = address >> 3;
    const isNarrow = BigInt.asUintN(64, word) === word;
    limbs[limb] = word;
    limbs[limb + 1] = isNarrow ? 0n : word >> 64n;
    limbs[limb + 2] = isNarrow ? 0n : word >> 128n;
    limbs[limb + 3] = isNarrow ? 0n : word >> 192n;
  }
}

export type { Bridge };

export const bridge = lazy(() => new Bridge());
