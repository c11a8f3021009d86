/** State that threads share without messages, which a busy or dead worker could not send. */
import type { Activity } from "../../support/index.js";

const STOP = 0;
const CLOSED = -1;

/** Hands each batch of each file to one worker. Workers meet a file's batches in the same order. */
export class Claims {
  readonly #cells: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.#cells = new Int32Array(buffer);
  }

  static forFiles(count: number): Claims {
    return new Claims(new SharedArrayBuffer(4 * (count + 1)));
  }

  claim(file: number, batch: number): boolean {
    return Atomics.compareExchange(this.#cells, file + 1, batch, batch + 1) === batch;
  }

  /** How many of the file's batches are taken; negative once none is left. */
  claimed(file: number): number {
    return Atomics.load(this.#cells, file + 1);
  }

  close(file: number): void {
    Atomics.store(this.#cells, file + 1, CLOSED);
  }

  /** Ends the whole run. */
  stop(): void {
    Atomics.store(this.#cells, STOP, 1);
  }

  get isStopped(): boolean {
    return Atomics.load(this.#cells, STOP) === 1;
  }
}

/** Times a worker's steps, and names the case under way by its place in the file. */
export type CaseClock = Activity<[batch: number, position: number]>;

export interface CasePlace {
  readonly batch: number;
  readonly position: number;
}
