import { EMPTY_BYTES, InputError } from "../../types/index.js";

const MAX_SIZE = 2 ** 31;
const MIN_CAPACITY = 1024;
const EMPTY_VIEW = new DataView(new ArrayBuffer(0));

/** A frame's memory. Offsets must lie within `size`: `Frame.reserve` charges for growth and makes the room. */
export class Memory {
  /** In bytes, a multiple of 32. */
  size = 0;
  /** The gas paid for `size`. */
  cost = 0;
  bytes = EMPTY_BYTES;
  private view: DataView = EMPTY_VIEW;

  grow(size: number): void {
    if (size > MAX_SIZE)
      throw new InputError(`the code pays for ${size} bytes of memory, past this VM's limit of 2 GiB`);
    if (size > this.bytes.length) {
      const bytes = new Uint8Array(Math.min(MAX_SIZE, Math.max(size, 2 * this.bytes.length, MIN_CAPACITY)));
      bytes.set(this.bytes);
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer);
    }
    this.size = size;
  }

  /** A view, valid until the memory next changes. */
  read(offset: number, size: number): Uint8Array {
    return size === 0 ? EMPTY_BYTES : this.bytes.subarray(offset, offset + size);
  }

  /** Copies `size` bytes of `source` from `sourceOffset`, with zeros past its end. */
  write(offset: number, source: Uint8Array, sourceOffset: number, size: number): void {
    const available = Math.max(0, Math.min(size, source.length - sourceOffset));
    if (available > 0) this.bytes.set(source.subarray(sourceOffset, sourceOffset + available), offset);
    if (available < size) this.bytes.fill(0, offset + available, offset + size);
  }

  readWord(offset: number): bigint {
    const { view } = this;
    const high = (view.getBigUint64(offset) << 64n) | view.getBigUint64(offset + 8);
    return (((high << 64n) | view.getBigUint64(offset + 16)) << 64n) | view.getBigUint64(offset + 24);
  }

  writeWord(offset: number, word: bigint): void {
    const { view } = this;
    view.setBigUint64(offset, word >> 192n);
    view.setBigUint64(offset + 8, word >> 128n);
    view.setBigUint64(offset + 16, word >> 64n);
    view.setBigUint64(offset + 24, word);
  }
}
