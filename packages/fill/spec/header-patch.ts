import { codeToBytes } from "../../lang/index.js";
import {
  bigIntToBytes,
  bytesToHex,
  HEADER_FIELDS,
  HEADER_SHAPES,
  type Header,
  type HeaderField,
  type Hex,
  parseQuantity,
  type Quantity,
} from "../../types/index.js";
import type { HeaderPatch } from "./resolved.js";
import { type AddressLike, checkSpec, parseAddressLike } from "./values.js";

/** Header fields under the names that fixtures give them. `null` stands for a field that is absent. */
export type HeaderSpec = {
  readonly [Field in HeaderField]?:
    | (Field extends "coinbase" ? AddressLike : Field extends "extraData" ? Hex | Uint8Array : Quantity | Uint8Array)
    | null;
};

function parseHeaderField(name: HeaderField, value: unknown, field: string): Header[HeaderField] {
  const shape = HEADER_SHAPES[name];
  if (name === "coinbase") return parseAddressLike(value, field);
  if (shape.kind === "bytes") return codeToBytes(value, field);
  const quantity = value instanceof Uint8Array ? bytesToHex(value) : value;
  // An integer may be too wide on purpose.
  if (shape.kind === "integer") return parseQuantity(quantity, field);
  return bytesToHex(bigIntToBytes(parseQuantity(quantity, field, 8 * shape.size), shape.size));
}

export function parseHeaderPatch(value: unknown, field: string): HeaderPatch {
  checkSpec(value, HEADER_FIELDS, field);
  const patch: Record<string, unknown> = {};
  for (const [name, entry] of Object.entries(value as HeaderSpec)) {
    if (entry === undefined) continue;
    patch[name] = entry === null ? null : parseHeaderField(name as HeaderField, entry, `${field}.${name}`);
  }
  return patch;
}

export function patchHeader(header: Header, patch: HeaderPatch): Header {
  const patched: Record<string, unknown> = { ...header };
  for (const [name, value] of Object.entries(patch)) patched[name] = value ?? undefined;
  return patched as unknown as Header;
}
