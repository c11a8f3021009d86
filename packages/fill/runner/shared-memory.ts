/** State that threads share without messages, which a busy or dead worker could not send. */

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

const [STEP, LIMIT, BATCH, POSITION] = [0, 1, 2, 3];
const NONE = -1;

/** What a worker is doing, so that the main thread can time it and name the case if it dies. */
export class Activity {
  readonly #cells: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(16)) {
    this.#cells = new Int32Array(buffer);
  }

  /** Starts the clock. Without a batch, the step is the work around cases, such as loading a file. */
  begin(limitSeconds: number, batch = NONE, position = NONE): void {
    this.#cells[LIMIT] = Math.min(limitSeconds * 1000, 2 ** 31 - 1);
    this.#cells[BATCH] = batch;
    this.#cells[POSITION] = position;
    Atomics.add(this.#cells, STEP, 1);
  }

  rest(): void {
    this.begin(Infinity);
  }

  get step(): number {
    return Atomics.load(this.#cells, STEP);
  }

  get limitMilliseconds(): number {
    return Atomics.load(this.#cells, LIMIT);
  }

  /** The case under way, by its place in the file. */
  get place(): CasePlace | undefined {
    const batch = Atomics.load(this.#cells, BATCH);
    return batch === NONE ? undefined : { batch, position: Atomics.load(this.#cells, POSITION) };
  }
}

export interface CasePlace {
  readonly batch: number;
  readonly position: number;
}
