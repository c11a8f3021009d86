/** A run with more such cases than this is beyond saving at its end, and the later ones are left to `--recover`. */
const CAPACITY = 1000;

/**
 * The cases whose funds may still be out, by the seed's nonce at their start. It is in shared memory, so that it
 * outlives a worker that is ended in the middle of a case.
 */
export class Ledger {
  /** The count, and then the nonces. */
  readonly #cells: BigUint64Array;

  constructor(readonly buffer = new SharedArrayBuffer(8 * (CAPACITY + 1))) {
    this.#cells = new BigUint64Array(buffer);
  }

  open(startNonce: bigint): void {
    this.#cells[Number(Atomics.add(this.#cells, 0, 1n)) + 1] = startNonce;
  }

  /** Strikes out the case that was opened last. */
  close(): void {
    Atomics.sub(this.#cells, 0, 1n);
  }

  get openCases(): bigint[] {
    return [...this.#cells.subarray(1, Number(Atomics.load(this.#cells, 0)) + 1)];
  }
}
