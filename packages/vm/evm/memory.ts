import { InputError } from "../../support/index.js";
import { EMPTY_BYTES } from "../../types/index.js";

export const WORD_SIZE = 32;
const MAX_SIZE = 2 ** 31;
/** Up to this many bytes, a loop is quicker than making a view to copy from. */
const SHORT_COPY = 32;
/** Likewise for clearing. */
const SHORT_CLEAR = 128;

/** Large enough to come straight from the operating system, whose pages cost nothing until they are written. */
const MIN_OVERFLOW_SIZE = 2 ** 26;

/** Holds the memories of nested frames, each right above its caller's. */
export class Arena {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  /** @param used From here up, nothing has been written. */
  constructor(
    readonly buffer: ArrayBuffer,
    readonly end = buffer.byteLength,
    public used = 0,
  ) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }
}

const NO_ROOM = new Arena(new ArrayBuffer(0));

/**
 * A frame's memory. It lies in an arena, where it needs no allocation, and moves to a larger one when it
 * outgrows that. Offsets must lie within `size`: `Frame.reserve` charges for growth and makes the room.
 */
export class Memory {
  /** In bytes, a multiple of 32. */
  size = 0;

  /** @param overflows Where the memories of this transaction go when they outgrow an arena. */
  constructor(
    public start = 0,
    private arena = NO_ROOM,
    private readonly overflows = new Map<Arena, Arena>(),
  ) {}

  /** Gives an empty memory a place, which spares it and its callees from allocating an arena. */
  placeIn(arena: Arena, start: number): void {
    this.arena = arena;
    this.start = start;
  }

  /** How much more it can grow inside `arena`: zero if it lies elsewhere. */
  roomIn(arena: Arena): number {
    return this.arena === arena ? arena.end - this.start - this.size : 0;
  }

  /** The memory of a callee. */
  above(): Memory {
    return new Memory(this.start + this.size, this.arena, this.overflows);
  }

  grow(size: number): void {
    if (size > MAX_SIZE) {
      throw new InputError(`the code pays for ${size} bytes of memory, past this VM's limit of 2 GiB`);
    }
    if (this.start + size > this.arena.end) this.moveOut(size);
    const { arena, start } = this;
    const end = Math.min(start + size, arena.used);
    if (size - this.size > SHORT_CLEAR) arena.bytes.fill(0, start + this.size, end);
    else for (let at = start + this.size; at < end; at += 8) arena.view.setFloat64(at, 0);
    arena.used = Math.max(arena.used, start + size);
    this.size = size;
  }

  private moveOut(size: number): void {
    let next = this.overflows.get(this.arena);
    if (!next || next.end < size) {
      next = new Arena(new ArrayBuffer(Math.min(MAX_SIZE, Math.max(MIN_OVERFLOW_SIZE, 2 * size))));
      this.overflows.set(this.arena, next);
    }
    next.bytes.set(this.read(0, this.size));
    this.arena = next;
    this.start = 0;
  }

  /** A view, valid until the memory next changes or its frame ends. */
  read(offset: number, size: number): Uint8Array {
    return size === 0 ? EMPTY_BYTES : new Uint8Array(this.arena.buffer, this.start + offset, size);
  }

  /** Fills `target` with the bytes from `offset` on. */
  copyTo(target: Uint8Array, offset: number): void {
    const { bytes } = this.arena;
    const from = this.start + offset;
    if (target.length > SHORT_COPY) target.set(this.read(offset, target.length));
    else for (let index = 0; index < target.length; index++) target[index] = bytes[from + index] as number;
  }

  /** Copies `size` bytes of `source` from `sourceOffset`, with zeros past its end. */
  write(offset: number, source: Uint8Array, sourceOffset: number, size: number): void {
    if (size === 0) return;
    const { bytes } = this.arena;
    const to = this.start + offset;
    const available = Math.max(0, Math.min(size, source.length - sourceOffset));
    if (available === source.length) bytes.set(source, to);
    else if (available <= SHORT_COPY) {
      for (let index = 0; index < available; index++) bytes[to + index] = source[sourceOffset + index] as number;
    } else bytes.set(source.subarray(sourceOffset, sourceOffset + available), to);
    if (available < size) bytes.fill(0, to + available, to + size);
  }

  copyWithin(target: number, source: number, size: number): void {
    if (size > 0) this.arena.bytes.copyWithin(this.start + target, this.start + source, this.start + source + size);
  }

  writeByte(offset: number, byte: number): void {
    this.arena.bytes[this.start + offset] = byte;
  }

  readWord(offset: number): bigint {
    const { view } = this.arena;
    const at = this.start + offset;
    const low = view.getBigUint64(at + 24);
    if ((view.getBigUint64(at) | view.getBigUint64(at + 8) | view.getBigUint64(at + 16)) === 0n) return low;
    const high = (view.getBigUint64(at) << 64n) | view.getBigUint64(at + 8);
    return (((high << 64n) | view.getBigUint64(at + 16)) << 64n) | low;
  }

  writeWord(offset: number, word: bigint): void {
    const { view } = this.arena;
    const at = this.start + offset;
    const isNarrow = BigInt.asUintN(64, word) === word;
    view.setBigUint64(at, isNarrow ? 0n : word >> 192n);
    view.setBigUint64(at + 8, isNarrow ? 0n : word >> 128n);
    view.setBigUint64(at + 16, isNarrow ? 0n : word >> 64n);
    view.setBigUint64(at + 24, word);
  }
}
