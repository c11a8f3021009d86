/** How the transactions of a type are laid out. The module of its EIP describes each type. */
import type { Address } from "./bytes.js";
import type { Field } from "./shapes.js";

/** The fields that the VM understands, and that any type may list by name. */
export const STANDARD_FIELDS = [
  "chainId",
  "nonce",
  "gasPrice",
  "maxPriorityFeePerGas",
  "maxFeePerGas",
  "gasLimit",
  "to",
  "value",
  "data",
  "accessList",
  "maxFeePerBlobGas",
  "blobVersionedHashes",
  "authorizationList",
] as const;

export type TransactionField = (typeof STANDARD_FIELDS)[number];

interface OwnField extends Field {
  /** For an encoding that does not fit the shape. */
  readonly exception?: string;
}

export interface TransactionFormat {
  readonly type: number;
  /** In encoding order, without the signature. */
  readonly fields: readonly (TransactionField | OwnField)[];
  /** Present where the type has no `v`, `r` and `s`. */
  sender?(tx: object): Address;
  /** Values for standard fields that are not encoded. */
  implies?(tx: object): object;
}

/** A fork's own formats, by type. */
export type TransactionFormats = ReadonlyMap<number, TransactionFormat>;

export const LEGACY_FORMAT = {
  type: 0,
  fields: ["nonce", "gasPrice", "gasLimit", "to", "value", "data"],
} as const satisfies TransactionFormat;

const known = new Map<number, TransactionFormat>([[0, LEGACY_FORMAT]]);

/** Lets a type be read on a fork that lacks it, to be rejected there. The first format of each type stays. */
export function addTransactionFormat(format: TransactionFormat): void {
  if (!known.has(format.type)) known.set(format.type, format);
}

/** The fork's own format of a type, or else the one that any EIP has given it. */
export function findFormat(type: unknown, formats?: TransactionFormats): TransactionFormat | undefined {
  return formats?.get(type as number) ?? known.get(type as number);
}

/** Every format that `findFormat` can give, lowest type first. */
export function allFormats(formats: TransactionFormats = known): TransactionFormat[] {
  return [...new Map([...known, ...formats]).values()].sort((a, b) => a.type - b.type);
}

export function nameOfField(field: string | Field): string {
  return typeof field === "string" ? field : field.name;
}

/** The fields that the type's EIP has described itself. */
export function ownFields({ fields }: TransactionFormat): Field[] {
  return fields.filter((field) => typeof field !== "string");
}

/** In encoding order, with the signature. */
export function encodedFields(format: TransactionFormat): (TransactionField | "v" | "r" | "s" | OwnField)[] {
  return format.sender ? [...format.fields] : [...format.fields, "v", "r", "s"];
}

/** Whether a type has nothing but standard fields and a signature. */
export function isStandardFormat(format: TransactionFormat): boolean {
  return !format.sender && !format.implies && format.fields.every((field) => typeof field === "string");
}

/** Two forks may give one type different formats, so a transaction holds its own where the type does not tell. */
const FORMAT = Symbol("format");

export function formatOfTransaction(tx: { readonly type: number; readonly [FORMAT]?: TransactionFormat }) {
  return tx[FORMAT] ?? (known.get(tx.type) as TransactionFormat);
}

/** Marks the fields of a transaction as being of `format`. */
export function markFormat(fields: object, format: TransactionFormat): void {
  if (known.get(format.type) !== format) Object.assign(fields, { [FORMAT]: format });
}
