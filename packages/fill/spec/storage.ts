import { InputError } from "../../support/index.js";
import type { StorageMap } from "../../types/index.js";
import type { ExpectedAccount } from "./resolved.js";
import { entriesOf, parseWord, type Word } from "./values.js";

// The compiler widens `{}` beside `{ 0: 1 }` to `{ 0?: undefined }`. A slot that is really undefined is refused.
type Slots<Value> = { readonly [slot: string | number]: Value | undefined } | ReadonlyMap<Word, Value> | Storage;

export type StorageSpec = Slots<Word>;

/** `"any"` exempts a slot from the check. */
export type ExpectedStorageSpec = Slots<Word | "any">;

const CANARY = 0xba5en;

/** Hands out slots while code is being written, and remembers what each should hold afterwards. */
export class Storage {
  private readonly values: Map<bigint, bigint | "any">;
  private readonly names = new Map<bigint, string>();
  private nextSlot = 0;

  constructor(slots: ExpectedStorageSpec = {}) {
    this.values = parseSlots(slots, "Storage");
  }

  /** Expects `value` in the next free slot, and returns that slot. A failure shows the `hint`. */
  storeNext(value: Word, hint?: string): number {
    while (this.values.has(BigInt(this.nextSlot))) this.nextSlot++;
    const slot = this.nextSlot++;
    this.set(slot, value, hint);
    return slot;
  }

  /** The slot that `storeNext` will return. */
  peekSlot(): number {
    let slot = this.nextSlot;
    while (this.values.has(BigInt(slot))) slot++;
    return slot;
  }

  setNextSlot(slot: number): this {
    if (!Number.isSafeInteger(slot) || slot < 0) throw new InputError(`setNextSlot: ${slot} is not a slot number`);
    this.nextSlot = slot;
    return this;
  }

  set(slot: Word, value: Word, hint?: string): this {
    const key = parseWord(slot, "Storage slot");
    this.values.set(key, parseWord(value, `Storage[${key}]`));
    if (hint) this.names.set(key, hint);
    return this;
  }

  /** Accepts any value in the slot. */
  setExpectAny(slot: Word): this {
    this.values.set(parseWord(slot, "Storage slot"), "any");
    return this;
  }

  /** A pre-state that holds 0xba5e in each slot that should end as zero, so that a missing write shows. */
  canary(): Storage {
    const zeros = [...this.values].filter(([, value]) => value === 0n);
    return new Storage(new Map(zeros.map(([slot]) => [slot, CANARY])));
  }

  get slots(): ReadonlyMap<bigint, bigint | "any"> {
    return this.values;
  }

  get hints(): ReadonlyMap<bigint, string> {
    return this.names;
  }
}

/** An object's keys are strings, whatever the author wrote. */
function parseSlot(key: unknown, field: string): bigint {
  if (typeof key !== "string" || !/^-?\d+$/.test(key)) return parseWord(key, field);
  const asNumber = Number(key);
  // A rounded number prints with made-up digits; a bigint that prints alike is all but impossible.
  const wasRounded = String(asNumber) === key && BigInt(asNumber) !== BigInt(key);
  return parseWord(wasRounded ? asNumber : BigInt(key), field);
}

function parseSlots(value: unknown, field: string): Map<bigint, bigint | "any"> {
  if (value instanceof Storage) return new Map(value.slots);
  const slots = new Map<bigint, bigint | "any">();
  for (const [key, entry] of entriesOf(value, field)) {
    const slot = parseSlot(key, `${field}: slot`);
    if (slots.has(slot)) throw new InputError(`${field}: slot ${slot} is listed twice`);
    slots.set(slot, entry === "any" ? entry : parseWord(entry, `${field}[${key}]`));
  }
  return slots;
}

export function parseStorage(value: unknown, field: string): StorageMap {
  const storage = new Map<bigint, bigint>();
  for (const [slot, entry] of parseSlots(value, field)) {
    if (entry === "any") throw new InputError(`${field}[${slot}]: "any" has a meaning only in an expectation`);
    if (entry !== 0n) storage.set(slot, entry);
  }
  return storage;
}

export function parseExpectedStorage(value: unknown, field: string): Pick<ExpectedAccount, "storage" | "hints"> {
  return { storage: parseSlots(value, field), hints: value instanceof Storage ? value.hints : undefined };
}
