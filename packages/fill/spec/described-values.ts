/** Reads what a test gives for a field that an EIP describes by its shape. */
import { type Code, codeToBytes } from "../../lang/index.js";
import {
  bigIntToBytes,
  bytesToHex,
  type Hex,
  layoutOf,
  parseQuantity,
  type Quantity,
  type Spelling,
} from "../../types/index.js";
import { type AddressLike, checkSpec, parseAddressLike, parseWordHash, type Word } from "./values.js";

/** How a test may write a value of this type. */
export type SpecOf<Value> = Value extends bigint
  ? Quantity
  : Value extends Uint8Array
    ? Code
    : Value extends Hex
      ? Word | AddressLike
      : Value extends readonly (infer Item)[]
        ? readonly SpecOf<Item>[]
        : Value extends object
          ? Value | SpecsOf<Value>
          : Value;

export type SpecsOf<Fields> = { readonly [Name in keyof Fields]?: SpecOf<Fields[Name]> };

interface SpellingOptions {
  /** Lets an integer be too wide for its field, to make something invalid. */
  readonly anyWidth?: boolean;
  /** Encodes a transaction that is given as a spec. */
  readonly encode?: (spec: unknown, field: string) => Uint8Array;
}

export function testSpelling({ anyWidth, encode }: SpellingOptions = {}): Spelling {
  return {
    record(value, field, names) {
      checkSpec(value, names, field);
      return value as Record<string, unknown>;
    },
    leaf(shape, value, field) {
      if (shape === "recipient" && value === null) return null;
      if (shape === "address" || shape === "recipient") return parseAddressLike(value, field);
      if (shape === "hash") return parseWordHash(value, field);
      const isBytes = typeof value === "string" || value instanceof Uint8Array;
      if (shape === "transaction" && encode && !isBytes) return encode(value, field);
      const layout = layoutOf(shape);
      if (layout.kind === "bytes") return codeToBytes(value, field);
      const quantity = value instanceof Uint8Array ? bytesToHex(value) : value;
      if (layout.kind === "integer") return parseQuantity(quantity, field, anyWidth ? undefined : 8 * layout.size);
      return bytesToHex(bigIntToBytes(parseQuantity(quantity, field, 8 * layout.size), layout.size));
    },
  };
}
