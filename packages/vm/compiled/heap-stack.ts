import type { Address } from "../../types/index.js";
import type { CompactWord } from "../compact-word.js";
import type { MovedStack } from "../evm/frame.js";
import { WORD_SIZE } from "../evm/memory.js";
import type { Bridge } from "./bridge.js";

const WORD_SHIFT = Math.log2(WORD_SIZE);

/**
 * The stack of a frame that runs in WebAssembly, from `base` up to `top` in the heap. The reference uses it in place.
 * Most operands that it takes are offsets, sizes, small keys and addresses, which so never become a bigint.
 */
export class HeapStack implements MovedStack {
  top: number;

  constructor(
    private readonly bridge: Bridge,
    readonly base: number,
  ) {
    this.top = base;
  }

  get height(): number {
    return (this.top - this.base) >> WORD_SHIFT;
  }

  private addressAt(depth: number): number {
    return this.top - WORD_SIZE * (depth + 1);
  }

  /** Returns the address of the word that it takes off. */
  private drop(): number {
    this.top -= WORD_SIZE;
    return this.top;
  }

  pop(): bigint {
    return this.bridge.readWord(this.drop());
  }

  popCompact(): CompactWord {
    return this.bridge.readCompact(this.drop());
  }

  popAddress(): Address {
    return this.bridge.readAddress(this.drop());
  }

  push(word: bigint): void {
    this.bridge.writeWord(this.top, word);
    this.top += WORD_SIZE;
  }

  pushSmall(value: number): void {
    this.bridge.writeSmall(this.top, value);
    this.top += WORD_SIZE;
  }

  peek(depth: number): bigint {
    return this.bridge.readWord(this.addressAt(depth));
  }

  replace(depth: number, word: bigint): void {
    this.bridge.writeWord(this.addressAt(depth), word);
  }
}
