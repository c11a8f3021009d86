const [STEP, LIMIT, PLACE_LENGTH, PLACE] = [0, 1, 2, 3];
const LONGEST_PLACE = 3;

/** Up to three whole numbers by which a thread and its supervisor know a piece of work. */
export type Place = readonly number[];

/** What a thread is doing. It is kept in shared memory, since a busy or dead thread can send no message. */
export class Activity<P extends Place> {
  readonly #cells: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(4 * (PLACE + LONGEST_PLACE))) {
    this.#cells = new Int32Array(buffer);
  }

  /** Starts the clock for a step. One without a place is the work around cases, such as loading a file. */
  begin(limitSeconds: number, place?: P): void {
    this.#cells[LIMIT] = Math.min(limitSeconds * 1000, 2 ** 31 - 1);
    if (place) this.#cells.set(place, PLACE);
    this.#cells[PLACE_LENGTH] = place?.length ?? 0;
    Atomics.add(this.#cells, STEP, 1);
  }

  rest(): void {
    this.begin(Infinity);
  }

  /** Counts from 1. */
  get step(): number {
    return Atomics.load(this.#cells, STEP);
  }

  get limitMilliseconds(): number {
    return Atomics.load(this.#cells, LIMIT);
  }

  get place(): P | undefined {
    const length = Atomics.load(this.#cells, PLACE_LENGTH);
    return length === 0 ? undefined : ([...this.#cells.subarray(PLACE, PLACE + length)] as Place as P);
  }
}
