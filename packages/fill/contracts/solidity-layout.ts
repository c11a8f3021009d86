/** Solidity's storage: https://docs.soliditylang.org/en/latest/internals/layout_in_storage.html */
import type { CompiledContract, StoredField, StoredType } from "../../lang/index.js";
import { badValue, InputError } from "../../support/index.js";
import { bigIntToBytes, bytesToBigInt, concatBytes, keccak256, paddedSlice, parseQuantity } from "../../types/index.js";
import type { Storage } from "../spec/storage.js";
import { parseByteString, parseEntries, parseItems, parseScalar, parseText, unknownName } from "./values.js";

interface Place {
  readonly slot: bigint;
  /** In bytes, from the low end of the slot. */
  readonly offset: number;
  readonly type: StoredType;
  /** The path that led here, for messages. */
  readonly field: string;
}

const LENGTH: StoredType = { kind: "value", label: "uint256", bytes: 32 };
const MAX_CLEARED_ITEMS = 100_000n;

const plus = (slot: bigint, offset: bigint | number) => BigInt.asUintN(256, slot + BigInt(offset));
const hashOf = (...parts: Uint8Array[]) => bytesToBigInt(keccak256(concatBytes(parts)));
const contentOf = (slot: bigint) => hashOf(bigIntToBytes(slot, 32));

/** Signed numbers stay negative. */
function numberOf({ label, bytes }: StoredType, value: unknown, field: string): bigint {
  if (/^(address|contract )/.test(label)) return parseScalar(value, "address", field);
  if (/^(bool|u?int\d+|bytes\d+)$/.test(label)) return parseScalar(value, label, field);
  // The layout does not say what a value type of the program's own wraps, so the value's sign decides.
  const isSigned = !label.startsWith("enum ") && String(value).startsWith("-");
  return parseScalar(value, `${isSigned ? "int" : "uint"}${8 * bytes}`, field);
}

function bytesOf({ label }: StoredType, value: unknown, field: string): Uint8Array {
  return (label === "string" ? parseText : parseByteString)(value, field);
}

function keyBytes(type: StoredType, key: unknown, field: string): Uint8Array {
  if (type.kind === "bytes") return bytesOf(type, key, field);
  const padding = /^bytes\d+$/.test(type.label) ? 256 - 8 * type.bytes : 0;
  return bigIntToBytes(BigInt.asUintN(256, numberOf(type, key, field) << BigInt(padding)), 32);
}

function memberOf(members: readonly StoredField[], name: string, base: bigint, field: string, what: string): Place {
  const [found, other] = members.filter((member) => member.name === name);
  if (!found)
    throw unknownName(
      field,
      what,
      name,
      members.map((member) => member.name),
    );
  if (other) throw new InputError(`${field}: it inherits several variables named "${name}"`);
  return { slot: plus(base, found.slot), offset: found.offset, type: found.type(), field: `${field}.${name}` };
}

/** One step inward: to a struct's member, an array's element or length, or a mapping's entry. */
function stepInto({ slot, type, field }: Place, key: unknown): Place {
  if (type.kind === "mapping") {
    const entry = hashOf(keyBytes(type.key(), key, `${field}: key`), bigIntToBytes(slot, 32));
    return { slot: entry, offset: 0, type: type.value(), field: `${field}[${key}]` };
  }
  if (type.kind !== "array")
    return memberOf(type.kind === "struct" ? type.members : [], String(key), slot, field, "field");
  if (key === "length" && type.length === undefined) return { slot, offset: 0, type: LENGTH, field: `${field}.length` };
  const index = parseQuantity(key, `${field}: index`);
  if (type.length !== undefined && index >= type.length)
    throw badValue(`${field}: index`, `less than ${type.length}`, key);
  const item = type.item();
  const first = type.length === undefined ? contentOf(slot) : slot;
  const perSlot = BigInt(Math.max(1, Math.floor(32 / item.bytes)));
  return {
    slot: plus(first, (index / perSlot) * BigInt(Math.ceil(item.bytes / 32))),
    offset: Number(index % perSlot) * item.bytes,
    type: item,
    field: `${field}[${index}]`,
  };
}

function placeOf({ name, solidity }: CompiledContract, path: string): Place {
  if (!solidity?.layout) {
    throw new InputError(
      `${name}: its artefact has no storage layout. In Foundry, set extra_output = ["storageLayout"]; ` +
        'in Hardhat, add "storageLayout" to the outputSelection.',
    );
  }
  const [root = "", ...steps] = path.split(".");
  return steps.reduce(stepInto, memberOf(solidity.layout, root, 0n, name, "storage field"));
}

class Writer {
  constructor(private readonly storage: Storage) {}

  private read(slot: bigint, field: string): bigint {
    const word = this.storage.slots.get(slot) ?? 0n;
    if (word === "any") throw new InputError(`${field}: its slot is expected to hold anything, so it cannot be set`);
    return word;
  }

  private value({ slot, offset, type, field }: Place, value: bigint): void {
    const [bits, shift] = [8 * type.bytes, BigInt(8 * offset)];
    const others = bits === 256 ? 0n : this.read(slot, field) & ~(BigInt.asUintN(bits, -1n) << shift);
    this.storage.set(slot, others | (BigInt.asUintN(bits, value) << shift), field);
  }

  /** Under 32 bytes share their slot with twice their length. More are held apart, and the slot is odd. */
  private bytes({ slot, field }: Place, bytes: Uint8Array): void {
    const old = this.read(slot, field);
    const isLong = bytes.length >= 32;
    const word = (index: number) => bytesToBigInt(paddedSlice(bytes, 32 * index, 32));
    const apart = Math.max(old % 2n === 1n ? Number(old / 2n) : 0, isLong ? bytes.length : 0);
    if (apart / 32 > MAX_CLEARED_ITEMS) throw new InputError(`${field}: its old value is too long to replace`);
    for (let index = 0; index < apart / 32; index++)
      this.storage.set(plus(contentOf(slot), index), isLong ? word(index) : 0n, field);
    this.storage.set(slot, BigInt(2 * bytes.length) + (isLong ? 1n : word(0)), field);
  }

  private clearItems(place: Place, from: bigint, until: bigint): void {
    if (until - from > MAX_CLEARED_ITEMS) throw new InputError(`${place.field}: its old value is too long to replace`);
    for (let index = from; index < until; index++) this.clear(stepInto(place, index));
  }

  /** As `delete` does, it leaves mappings. */
  private clear(place: Place): void {
    const { type } = place;
    if (type.kind === "value") this.value(place, 0n);
    else if (type.kind === "bytes") this.bytes(place, new Uint8Array());
    else if (type.kind === "struct") for (const { name } of type.members) this.clear(stepInto(place, name));
    else if (type.kind === "array" && type.length === undefined) this.write(place, []);
    else if (type.kind === "array") this.clearItems(place, 0n, type.length ?? 0n);
  }

  /** A list gives a whole array or struct. An object or a `Map` gives only the parts that it names. */
  write(place: Place, value: unknown): void {
    const { slot, type, field } = place;
    const parts = (entries: Iterable<readonly unknown[]>) => {
      for (const [key, item] of entries) this.write(stepInto(place, key), item);
    };
    if (type.kind === "value") this.value(place, numberOf(type, value, field));
    else if (type.kind === "bytes") this.bytes(place, bytesOf(type, value, field));
    else if (type.kind === "struct" && Array.isArray(value)) {
      parts(parseItems(value, type.members.length, field).map((item, index) => [type.members[index]?.name, item]));
    } else if (type.kind === "array" && Array.isArray(value)) {
      if (type.length === undefined) {
        this.clearItems(place, BigInt(value.length), this.read(slot, field));
        parts([["length", value.length]]);
      }
      parts(parseItems(value, type.length === undefined ? undefined : Number(type.length), field).entries());
    } else parts(parseEntries(value, field));
  }
}

export function soliditySlot(contract: CompiledContract, path: string, keys: readonly unknown[]): bigint {
  return keys.reduce<Place>(stepInto, placeOf(contract, path)).slot;
}

export function writeSolidityValue(contract: CompiledContract, storage: Storage, path: string, value: unknown): void {
  new Writer(storage).write(placeOf(contract, path), value);
}
