/** Finds the slots of a contract's fields, and the words that values put in them. */
import type { CompiledContract, Shape } from "../../lang/index.js";
import { badValue, InputError, isPlainObject } from "../../support/index.js";
import { bigIntToBytes, bytesToBigInt, concatBytes, keccak256, paddedSlice, parseQuantity } from "../../types/index.js";
import { parseEntries, parseItems, parseMembers, parseScalar, parseText, parseVariant, unknownName } from "./values.js";

interface Place {
  readonly slot: bigint;
  readonly shape: Shape;
  /** The path that led here, for messages. */
  readonly field: string;
}

function wordsOf(shape: Shape, value: unknown, field: string): bigint[] {
  const padded = (words: bigint[]) => Array.from({ length: shape.words }, (_, index) => words[index] ?? 0n);
  switch (shape.kind) {
    case "scalar":
      return [BigInt.asUintN(256, parseScalar(value, shape.abi, field))];
    case "string": {
      const bytes = parseText(value, field);
      if (bytes.length > shape.capacity) throw badValue(field, `at most ${shape.capacity} bytes`, value);
      return padded([]).map((_, index) =>
        index === 0 ? BigInt(bytes.length) : bytesToBigInt(paddedSlice(bytes, 32 * index - 32, 32)),
      );
    }
    case "array":
      return parseItems(value, shape.length, field).flatMap((item, index) =>
        wordsOf(shape.item, item, `${field}[${index}]`),
      );
    case "record": {
      const members = parseMembers(
        value,
        shape.fields.map(({ name }) => name),
        field,
      );
      return shape.fields.flatMap((own, index) => wordsOf(own.shape, members[index], `${field}.${own.name}`));
    }
    case "enum": {
      const { index, payload } = parseVariant(
        value,
        shape.variants.map(({ name }) => name),
        field,
      );
      const { name, payload: record } = shape.variants[index] as (typeof shape.variants)[number];
      const words = wordsOf(record, record.fields.length === 1 ? [payload] : (payload ?? []), `${field}.${name}`);
      if (shape.payloadBits === undefined) return padded([BigInt(index), ...words]);
      return [(BigInt(index) << BigInt(shape.payloadBits)) | (words[0] ?? 0n)];
    }
    case "map":
      throw new InputError(`${field}: a map is not a value`);
  }
}

/** One step inward: to a struct's field, an array's element or a map's entry. */
export function stepInto({ slot, shape, field }: Place, key: unknown): Place {
  if (shape.kind === "map") {
    const words = [...wordsOf(shape.key, key, `${field}: key`), shape.root ?? slot].map((word) =>
      bigIntToBytes(word, 32),
    );
    return { slot: bytesToBigInt(keccak256(concatBytes(words))), shape: shape.value, field: `${field}[${key}]` };
  }
  const at = (offset: bigint) => BigInt.asUintN(256, slot + offset);
  if (shape.kind === "array") {
    const index = parseQuantity(key, `${field}: index`);
    if (index >= shape.length) throw badValue(`${field}: index`, `less than ${shape.length}`, key);
    return { slot: at(index * BigInt(shape.item.words)), shape: shape.item, field: `${field}[${index}]` };
  }
  const fields = shape.kind === "record" ? shape.fields : [];
  const found = fields.find(({ name }) => name === String(key));
  if (!found)
    throw unknownName(
      field,
      "field",
      String(key),
      fields.map(({ name }) => name),
    );
  return { slot: at(BigInt(found.offset)), shape: found.shape, field: `${field}.${found.name}` };
}

/** `path` is a storage field, then any struct fields, joined by dots. */
export function placeOf({ name, storage }: CompiledContract, path: string): Place {
  const root = storage.find((own) => `${path}.`.startsWith(`${own.name}.`));
  if (!root)
    throw unknownName(
      name,
      "storage field",
      path,
      storage.map((own) => own.name),
    );
  const steps = path.slice(root.name.length).split(".").slice(1);
  return steps.reduce(stepInto, { slot: root.slot, shape: root.shape, field: `${name}.${root.name}` });
}

/** The parts of a place that `value` names. It may name only some of a struct's fields or of an array's indices. */
function entriesOf({ shape, field }: Place, value: unknown): Iterable<readonly unknown[]> | undefined {
  if (shape.kind !== "map" && shape.kind !== "record" && shape.kind !== "array") return undefined;
  if (shape.kind === "map" || value instanceof Map || isPlainObject(value)) return parseEntries(value, field);
  if (shape.kind === "array") return parseItems(value, shape.length, field).entries();
  return parseItems(value, shape.fields.length, field).map((item, index) => [shape.fields[index]?.name, item]);
}

export function writeValue(
  place: Place,
  value: unknown,
  write: (slot: bigint, word: bigint, field: string) => void,
): void {
  const entries = entriesOf(place, value);
  if (entries) for (const [key, item] of entries) writeValue(stepInto(place, key), item, write);
  else {
    for (const [index, word] of wordsOf(place.shape, value, place.field).entries()) {
      write(BigInt.asUintN(256, place.slot + BigInt(index)), word, place.field);
    }
  }
}
