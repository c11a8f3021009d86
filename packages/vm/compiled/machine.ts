import { lazy, wasm } from "../../support/index.js";
import { prepareKeccakWorkspace } from "../../types/index.js";
import type { Frame } from "../evm/frame.js";
import { dispatch } from "./dispatch.js";
import { heap, PROGRAMS } from "./heap.js";
import { KECCAK_WORKSPACE, REGISTER } from "./layout.js";

/** The most blocks that are compiled at one time. */
const TABLE_SIZE = 4096;
const TWO_TO_32 = 2 ** 32;

/** The function table and the registers that compiled code runs on. A thread has one machine. */
class Machine {
  private readonly table = new WebAssembly.Table({ element: "anyfunc", initial: TABLE_SIZE });
  private readonly linker = new wasm.Linker(heap().memory, this.table);
  private readonly limbs = new BigUint64Array(heap().memory.buffer);
  readonly words32 = new Uint32Array(heap().memory.buffer);
  readonly dispatch = this.linker.link<(pc: number) => number>(dispatch);
  /** Set while compiled code runs. */
  frame: Frame | undefined;
  /** When the table or the space for programs is full, both are emptied, and all that was in them goes stale. */
  generation = 0;
  /** Slot zero stands for a block that is not compiled. */
  private nextSlot = 1;
  private nextProgram = PROGRAMS.start;

  constructor() {
    prepareKeccakWorkspace(heap().memory.buffer, KECCAK_WORKSPACE);
  }

  get gas(): number {
    return (this.words32[REGISTER.gas / 4] as number) + (this.words32[REGISTER.gas / 4 + 1] as number) * TWO_TO_32;
  }

  set gas(gas: number) {
    this.words32[REGISTER.gas / 4] = gas;
    this.words32[REGISTER.gas / 4 + 1] = gas / TWO_TO_32;
  }

  /** Makes sure that one more block fits, and `programSize` more bytes of programs. */
  makeRoom(programSize: number): void {
    if (this.nextSlot < TABLE_SIZE && this.nextProgram + programSize <= PROGRAMS.end) return;
    while (this.nextSlot > 1) this.table.set(--this.nextSlot, null);
    this.nextProgram = PROGRAMS.start;
    this.generation++;
  }

  /** Compiles a block, and returns its slot in the table. */
  install(block: wasm.WasmFunction): number {
    this.table.set(this.nextSlot, this.linker.link(block));
    return this.nextSlot++;
  }

  /** The address of `size` bytes, a multiple of four. */
  allocateProgram(size: number): number {
    this.nextProgram += size;
    return this.nextProgram - size;
  }

  readWord(address: number): bigint {
    const { words32, limbs } = this;
    const [half, limb] = [address >> 2, address >> 3];
    const low = limbs[limb] as bigint;
    const upperBits =
      (words32[half + 4] as number) |
      (words32[half + 5] as number) |
      (words32[half + 6] as number) |
      (words32[half + 7] as number);
    if (upperBits === 0 && words32[half + 2] === 0 && words32[half + 3] === 0) return low;
    const upper = ((limbs[limb + 3] as bigint) << 64n) | (limbs[limb + 2] as bigint);
    return (((upper << 64n) | (limbs[limb + 1] as bigint)) << 64n) | low;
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

export type { Machine };

export const machine = lazy(() => new Machine());
