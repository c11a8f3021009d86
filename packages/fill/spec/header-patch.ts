import { type Fork, withForeignFields } from "../../forks/index.js";
import {
  type Header,
  type HeaderField,
  type Hex,
  parseBytes,
  parseValue,
  type Quantity,
  type UserBlockFields,
  valueToJson,
} from "../../types/index.js";
import { type SpecOf, testSpelling } from "./described-values.js";
import type { HeaderPatch } from "./resolved.js";
import { type AddressLike, checkSpec } from "./values.js";

/** Header fields under the names that fixtures give them. `null` stands for a field that is absent. */
export type HeaderSpec = {
  readonly [Field in HeaderField]?:
    | (Field extends "coinbase" ? AddressLike : Field extends "extraData" ? Hex | Uint8Array : Quantity | Uint8Array)
    | null;
} & { readonly [Field in Exclude<keyof UserBlockFields, HeaderField>]?: SpecOf<UserBlockFields[Field]> | null };

const SPELLING = testSpelling({ anyWidth: true });

/** @param fork A plain fork. A patch may name the fields of any other too. */
export function headerPatchReader(fork: Fork): (value: unknown, field: string) => HeaderPatch {
  return (value, field) => {
    const { header } = withForeignFields(fork.rules);
    checkSpec(
      value,
      header.map(({ name }) => name),
      field,
    );
    const patch: Record<string, unknown> = {};
    for (const { name, shape } of header) {
      const [entry, at] = [(value as Record<string, unknown>)[name], `${field}.${name}`];
      if (entry === null) patch[name] = null;
      // A field of no bytes can be wrong only in its length.
      else if (entry !== undefined)
        patch[name] = shape === "bytes0" ? valueToJson(parseBytes(entry, at)) : parseValue(shape, entry, at, SPELLING);
    }
    return patch;
  };
}

export function patchHeader(header: Header, patch: HeaderPatch): Header {
  const patched: Record<string, unknown> = { ...header };
  for (const [name, value] of Object.entries(patch)) patched[name] = value ?? undefined;
  return patched as unknown as Header;
}
