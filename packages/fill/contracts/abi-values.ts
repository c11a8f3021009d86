/** Encodes tests' values by a contract's ABI, and shows encoded ones as the source would write them. */
import type * as AbiParameters from "ox/AbiParameters";
import type { AbiParameter } from "../../lang/index.js";
import { badValue, lazyModule, parseString } from "../../support/index.js";
import {
  bigIntToBytes,
  bytesToBigInt,
  bytesToHex,
  concatBytes,
  hexToBytes,
  keccak256,
  paddedSlice,
  wordToAddress,
} from "../../types/index.js";
import { parseByteString, parseItems, parseMembers, parseScalar, parseText, parseVariant } from "./values.js";

const ox = lazyModule<typeof AbiParameters>("ox/AbiParameters");

export function arrayOf(param: AbiParameter): { item: AbiParameter; length?: number } | undefined {
  const [, type, length] = /^(.*)\[(\d*)\]$/.exec(param.type) ?? [];
  const internalType = param.internalType.replace(/^\[(.*); \d+\]$/, "$1");
  return type === undefined
    ? undefined
    : { item: { ...param, type, internalType }, length: length ? Number(length) : undefined };
}

function scalarValue(type: string, word: bigint): unknown {
  if (type === "bool") return word !== 0n;
  if (type === "address") return wordToAddress(word);
  return type.startsWith("bytes") ? bytesToHex(bigIntToBytes(word, Number(type.slice("bytes".length)))) : word;
}

/** What fills the members of an enum that its variant does not use. */
function blank(param: AbiParameter): unknown {
  const array = arrayOf(param);
  if (array) return Array(array.length).fill(blank(array.item));
  return param.components?.map(blank) ?? (param.type === "string" ? "" : scalarValue(param.type, 0n));
}

function normalize(param: AbiParameter, value: unknown, field: string): unknown {
  const array = arrayOf(param);
  if (array)
    return parseItems(value, array.length, field).map((item, index) =>
      normalize(array.item, item, `${field}[${index}]`),
    );
  const { variants, components, type } = param;
  if (variants) {
    const { index, payload } = parseVariant(
      value,
      variants.map(({ name }) => name),
      field,
    );
    const { name, component } = variants[index] ?? {};
    if (component === undefined && payload !== undefined)
      throw badValue(field, `"${name}", which has no payload`, value);
    const member = (own: AbiParameter, position: number) =>
      position === 0 ? index : position === component ? normalize(own, payload, `${field}.${name}`) : blank(own);
    return components?.map(member) ?? index;
  }
  if (components) return normalizeAll(components, value, field);
  if (type === "bytes") return bytesToHex(parseByteString(value, field));
  return type === "string" ? parseString(value, field) : scalarValue(type, parseScalar(value, type, field));
}

function normalizeAll(params: readonly AbiParameter[], value: unknown, field: string): unknown[] {
  const members = parseMembers(
    value,
    params.map(({ name }) => name),
    field,
  );
  return params.map((param, index) => normalize(param, members[index], `${field}.${param.name || index}`));
}

/** Without names, the library reads and writes every tuple as a list. */
function unnamed({ type, components }: AbiParameter): AbiParameters.Parameter {
  return components ? { type, components: components.map(unnamed) } : { type };
}

/** `values` is a list, or an object by the parameters' names. */
export function encodeValues(params: readonly AbiParameter[], values: unknown, field: string): Uint8Array {
  const normalized = normalizeAll(params, values, field);
  return params.length === 0 ? new Uint8Array() : hexToBytes(ox().encode(params.map(unnamed), normalized));
}

/** https://docs.soliditylang.org/en/latest/abi-spec.html#encoding-of-indexed-event-parameters */
function encodeInPlace(param: AbiParameter, value: unknown, field: string, isInner = true): Uint8Array {
  const array = arrayOf(param);
  const { type, components } = param;
  if (array)
    return concatBytes(parseItems(value, array.length, field).map((item) => encodeInPlace(array.item, item, field)));
  if (components) {
    const members = parseMembers(
      value,
      components.map(({ name }) => name),
      field,
    );
    return concatBytes(components.map((own, index) => encodeInPlace(own, members[index], field)));
  }
  if (type !== "string" && type !== "bytes") return encodeValues([param], [value], field);
  const bytes = (type === "string" ? parseText : parseByteString)(value, field);
  return isInner ? paddedSlice(bytes, 0, 32 * Math.ceil(bytes.length / 32)) : bytes;
}

/** An indexed field of an event: the value itself if it is one word, and else its hash. */
export function topicOfValue(param: AbiParameter, value: unknown, field: string): bigint {
  const bytes = encodeInPlace(param, value, field, false);
  return bytesToBigInt(/^(string|bytes|tuple|.*\])$/.test(param.type) ? keccak256(bytes) : bytes);
}

/** Nothing unless `data` is exactly the encoding of such values. */
export function decodeValues(params: readonly AbiParameter[], data: Uint8Array): readonly unknown[] | undefined {
  if (params.length === 0) return data.length === 0 ? [] : undefined;
  try {
    const types = params.map(unnamed);
    const values = ox().decode(types, data) as readonly unknown[];
    return ox().encode(types, [...values]) === bytesToHex(data) ? values : undefined;
  } catch {
    return undefined;
  }
}

/** The variant of a decoded enum. */
export function variantOf({ variants }: AbiParameter, decoded: unknown) {
  return variants?.[Number(Array.isArray(decoded) ? decoded[0] : decoded)];
}

export function enumName({ internalType }: AbiParameter): string {
  return internalType.replace(/<.*/, "");
}

export function showValue(param: AbiParameter, decoded: unknown): string {
  const array = arrayOf(param);
  const members = Array.isArray(decoded) ? (decoded as unknown[]) : [];
  if (array) return `[${members.map((item) => showValue(array.item, item)).join(", ")}]`;
  const variant = variantOf(param, decoded);
  if (variant) {
    const payload = param.components?.[variant.component ?? -1];
    const inner = payload ? showValue(payload, members[variant.component ?? -1]) : "";
    return `${enumName(param)}::${variant.name}${inner && !inner.startsWith("(") ? `(${inner})` : inner}`;
  }
  if (param.components) return showValues(param.components, members);
  return param.type === "string" ? JSON.stringify(decoded) : String(decoded).toLowerCase();
}

export function showValues(params: readonly AbiParameter[], decoded: readonly unknown[]): string {
  return `(${params.map((param, index) => (param.name ? `${param.name}: ` : "") + showValue(param, decoded[index])).join(", ")})`;
}
