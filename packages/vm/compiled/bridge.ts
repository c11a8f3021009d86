/** Carries gas and words between the heap and JavaScript. */
import { lazy } from "../../support/index.js";
import { type Address, bytesToHex, ZERO_ADDRESS } from "../../types/index.js";
import { type CompactWord, SMALL_LIMIT } from "../compact-word.js";
import type { Frame } from "../evm/frame.js";
import { OUT_OF_GAS } from "../evm/halt.js";
import { heap } from "./heap.js";
import { Register } from "./layout.js";

const TWO_TO_32 = 2 ** 32;
/** The 32-bit parts of a word. */
const PARTS = 8;
const RECENT_WORDS = 64;

/** What words of the heap were converted to. Converting is dear, and the same addresses and keys come by again and again. */
class RecentWords<Value> {
  private readonly values: Value[];
  private readonly parts = new Int32Array(PARTS * RECENT_WORDS);

  constructor(
    private readonly words32: Int32Array,
    zero: Value,
    private readonly convert: (address: number) => Value,
  ) {
    this.values = new Array<Value>(RECENT_WORDS).fill(zero);
  }

  read(address: number): Value {
    const { words32, parts } = this;
    const first = address >> 2;
    const mixed = (words32[first] as number) ^ (words32[first + 4] as number);
    const index = (mixed ^ (mixed >> 8)) & (RECENT_WORDS - 1);
    const start = PARTS * index;
    let part = 0;
    while (part < PARTS && parts[start + part] === words32[first + part]) part++;
    if (part < PARTS) {
      for (; part < PARTS; part++) parts[start + part] = words32[first + part] as number;
      this.values[index] = this.convert(address);
    }
    return this.values[index] as Value;
  }
}

const addressBytes = new Uint8Array(20);

/** The address in the word at `start`, whose lowest byte comes first. */
function addressAt(start: number): Address {
  const { bytes } = heap();
  for (let index = 0; index < 20; index++) addressBytes[19 - index] = bytes[start + index] as number;
  return bytesToHex(addressBytes);
}

/** What the functions that WebAssembly calls need of the frame. */
export interface RunningFrame {
  readonly frame: Frame;
  readonly stack: { top: number };
}

class Bridge {
  private readonly words32 = new Int32Array(heap().memory.buffer);
  private readonly limbs = new BigUint64Array(heap().memory.buffer);
  /** The frame that the registers describe. */
  running: RunningFrame | undefined = undefined;
  private readonly wideWords = new RecentWords(this.words32, 0n, (address) => this.joinLimbs(address >> 3));
  private readonly addresses = new RecentWords(this.words32, ZERO_ADDRESS, addressAt);

  /** Reads 32 bits, such as a register. */
  get(address: number): number {
    return this.words32[address >> 2] as number;
  }

  set(address: number, value: number): void {
    this.words32[address >> 2] = value;
  }

  get gas(): number {
    const low = this.get(Register.gas);
    const high = this.get(Register.gas + 4);
    return high === 0 && low >= 0 ? low : (low >>> 0) + high * TWO_TO_32;
  }

  set gas(gas: number) {
    this.set(Register.gas, gas);
    this.set(Register.gas + 4, gas < TWO_TO_32 ? 0 : gas / TWO_TO_32);
  }

  /** Runs a part of the reference for WebAssembly, on its gas. Returns 1, or 0 if that runs out. */
  runMetered(run: (frame: Frame) => void): number {
    const { frame } = this.running as RunningFrame;
    frame.gas = this.gas;
    try {
      run(frame);
    } catch (thrown) {
      if (thrown === OUT_OF_GAS) return 0;
      throw thrown;
    }
    this.gas = frame.gas;
    return 1;
  }

  /** Whether the word fits 64 bits. */
  private isNarrow(address: number): boolean {
    const { words32 } = this;
    const first = address >> 2;
    const second = (words32[first + 2] as number) | (words32[first + 3] as number);
    const third = (words32[first + 4] as number) | (words32[first + 5] as number);
    return (second | third | (words32[first + 6] as number) | (words32[first + 7] as number)) === 0;
  }

  private joinLimbs(first: number): bigint {
    const { limbs } = this;
    const high = ((limbs[first + 3] as bigint) << 64n) | (limbs[first + 2] as bigint);
    return (((high << 64n) | (limbs[first + 1] as bigint)) << 64n) | (limbs[first] as bigint);
  }

  readWord(address: number): bigint {
    return this.isNarrow(address) ? (this.limbs[address >> 3] as bigint) : this.wideWords.read(address);
  }

  readCompact(address: number): CompactWord {
    const low = this.words32[address >> 2] as number;
    const isSmall = low >= 0 && low < SMALL_LIMIT && this.words32[(address >> 2) + 1] === 0 && this.isNarrow(address);
    return isSmall ? low : this.readWord(address);
  }

  readAddress(address: number): Address {
    return this.addresses.read(address);
  }

  writeSmall(address: number, value: number): void {
    const { words32 } = this;
    const first = address >> 2;
    words32[first] = value;
    for (let part = 1; part < PARTS; part++) words32[first + part] = 0;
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
