/**
 * Sums of scalar multiples in a subgroup of prime order. A cheap endomorphism splits each scalar into short parts
 * (Gallant, Lambert and Vanstone's method), and all parts of all terms share one run of doublings (Straus's method).
 * https://eips.ethereum.org/EIPS/eip-196
 * https://eips.ethereum.org/EIPS/eip-2537
 */
import { bytesToBigInt } from "../../../types/index.js";
import type { Formula, Pointer } from "../field/machine.js";
import { digitsOf, fillTable, type Power, productOfPowers } from "../field/powers.js";
import type { Group, Term } from "./curve.js";
import type { Points } from "./jacobian.js";

const WINDOW_BITS = 4;
const TABLE_ENTRIES = 2 ** (WINDOW_BITS - 1);
/** So many tables share their doublings, and then the next ones take their room. */
const TABLES = 64;

interface SubgroupOptions<T> {
  readonly points: Points<T>;
  readonly order: bigint;
  contains(point: Pointer): boolean;
  /** A cheap map that multiplies members of the subgroup by some large λ. */
  readonly endomorphism: Formula;
  /** Short numbers k₀, k₁, ... with k₀ + k₁λ + ... equal to the scalar, which save most of the doublings. */
  split(scalar: bigint): bigint[];
}

export class Subgroup<T> implements Group {
  private readonly tables: Pointer;
  private readonly sum: Pointer;
  private readonly part: Pointer;

  constructor(private readonly options: SubgroupOptions<T>) {
    const { points } = options;
    this.tables = points.allocate(TABLES * TABLE_ENTRIES + 1);
    this.sum = points.allocate(1);
    this.part = points.allocate(1);
  }

  add(a: Uint8Array, b: Uint8Array): Uint8Array | undefined {
    const { points } = this.options;
    if (!points.read(this.sum, a) || !points.read(this.part, b)) return undefined;
    points.multiply(this.sum, this.sum, this.part);
    return points.write(this.sum);
  }

  combine(terms: readonly Term[]): Uint8Array | undefined {
    const { points, order, contains, endomorphism, split } = this.options;
    const tableSize = TABLE_ENTRIES * points.size;
    const powers: Power[] = [];
    const flush = () => {
      productOfPowers(points, this.part, powers.splice(0));
      points.multiply(this.sum, this.sum, this.part);
    };
    points.copy(this.sum, points.identity);
    for (const term of terms) {
      if (term.point.every((byte) => byte === 0)) continue;
      const parts = split(bytesToBigInt(term.scalar) % order);
      if (powers.length + parts.length > TABLES) flush();
      const first = this.tables + powers.length * tableSize;
      if (!points.read(first, term.point) || !contains(first)) return undefined;
      fillTable(points, first, TABLE_ENTRIES);
      for (let entry = first + tableSize; entry < first + parts.length * tableSize; entry += points.size) {
        endomorphism(entry, entry - tableSize);
      }
      for (const [index, part] of parts.entries()) {
        powers.push({ table: first + index * tableSize, digits: digitsOf(part, WINDOW_BITS, true) });
      }
    }
    flush();
    return points.write(this.sum);
  }
}
