import { EMPTY_BYTES, InputError } from "../../types/index.js";
import { heap, MEMORIES } from "./heap.js";

const MAX_SIZE = 2 ** 31;
/** Up to this many bytes, a loop is quicker than making a view to copy from. */
const SHORT_COPY = 32;

/**
 * A frame's memory. It lies in the heap, where it needs no allocation and compiled code can reach it, until it grows
 * too large. Offsets must lie within `size`: `Frame.reserve` charges for growth and makes the room.
 */
export class Memory {
  /** In bytes, a multiple of 32. */
  size = 0;
  private bytes: Uint8Array = heap().bytes;
  private view: DataView = heap().view;
  private end = MEMORIES.end;

  /** @param start Its address in the heap. With none, it moves out as soon as it grows. */
  constructor(public start = MEMORIES.end) {}

  /** How much more it can grow without leaving the heap. */
  roomInHeap(): number {
    return this.start === 0 ? 0 : this.end - this.start - this.size;
  }

  /** The memory of a callee. */
  above(): Memory {
    return new Memory(MEMORIES.end - this.roomInHeap());
  }

  grow(size: number): void {
    if (size > MAX_SIZE) {
      throw new InputError(`the code pays for ${size} bytes of memory, past this VM's limit of 2 GiB`);
    }
    if (this.start + size > this.end) {
      const bytes = new Uint8Array(Math.min(MAX_SIZE, 2 * size));
      bytes.set(this.read(0, this.size));
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer);
      this.start = 0;
      this.end = bytes.length;
    } else if (this.start !== 0) this.bytes.fill(0, this.start + this.size, this.start + size);
    this.size = size;
  }

  /** A view, valid until the memory next changes or its frame ends. */
  read(offset: number, size: number): Uint8Array {
    return size === 0 ? EMPTY_BYTES : this.bytes.subarray(this.start + offset, this.start + offset + size);
  }

  /** Copies `size` bytes of `source` from `sourceOffset`, with zeros past its end. */
  write(offset: number, source: Uint8Array, sourceOffset: number, size: number): void {
    const { bytes } = this;
    const to = this.start + offset;
    const available = Math.max(0, Math.min(size, source.length - sourceOffset));
    if (available <= SHORT_COPY) {
      for (let index = 0; index < available; index++) bytes[to + index] = source[sourceOffset + index] as number;
    } else
      bytes.set(available === source.length ? source : source.subarray(sourceOffset, sourceOffset + available), to);
    if (available < size) bytes.fill(0, to + available, to + size);
  }

  copyWithin(target: number, source: number, size: number): void {
    if (size > 0) this.bytes.copyWithin(this.start + target, this.start + source, this.start + source + size);
  }

  writeByte(offset: number, byte: number): void {
    this.bytes[this.start + offset] = byte;
  }

  readWord(offset: number): bigint {
    const { view } = this;
    const at = this.start + offset;
    const low = view.getBigUint64(at + 24);
    if ((view.getBigUint64(at) | view.getBigUint64(at + 8) | view.getBigUint64(at + 16)) === 0n) return low;
    const high = (view.getBigUint64(at) << 64n) | view.getBigUint64(at + 8);
    return (((high << 64n) | view.getBigUint64(at + 16)) << 64n) | low;
  }

  writeWord(offset: number, word: bigint): void {
    const { view } = this;
    const at = this.start + offset;
    const isNarrow = BigInt.asUintN(64, word) === word;
    view.setBigUint64(at, isNarrow ? 0n : word >> 192n);
    view.setBigUint64(at + 8, isNarrow ? 0n : word >> 128n);
    view.setBigUint64(at + 16, isNarrow ? 0n : word >> 64n);
    view.setBigUint64(at + 24, word);
  }
}

/** V8 keeps up to 64 bytes on its own heap. A longer array of its own costs more than a slice of Node's pool. */
export function copyOf(view: Uint8Array): Uint8Array {
  if (view.length === 0) return EMPTY_BYTES;
  if (view.length <= 64) return new Uint8Array(view);
  const pooled = Buffer.allocUnsafe(view.length);
  pooled.set(view);
  return new Uint8Array(pooled.buffer, pooled.byteOffset, pooled.length);
}
