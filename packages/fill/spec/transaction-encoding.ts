/** Encodings of a transaction that no block may hold. */

import { parseList } from "../../support/index.js";
import {
  decodeRlp,
  EncodedRlp,
  encodedFields,
  encodeRlp,
  encodeTransaction,
  formatOfTransaction,
  nameOfField,
  parseBytes,
  parseQuantity,
  type RlpInput,
  type Transaction,
  withTypePrefix,
} from "../../types/index.js";
import type { Blob } from "./blobs.js";
import { checkSpec } from "./values.js";

function parseRawItem(value: unknown, field: string): RlpInput {
  if (Array.isArray(value)) return parseList(value, field, parseRawItem);
  return typeof value === "number" || typeof value === "bigint"
    ? parseQuantity(value, field)
    : parseBytes(value, field);
}

function payloadOf(tx: Transaction): Uint8Array {
  return encodeTransaction(tx).subarray(tx.type === 0 ? 0 : 1);
}

export function modifiedEncoding(tx: Transaction, modifier: unknown, field: string): Uint8Array {
  const names = encodedFields(formatOfTransaction(tx)).map(nameOfField);
  checkSpec(modifier, [...names, "extra"], field);
  const replacements = modifier as Record<string, unknown>;
  const items = (decodeRlp(payloadOf(tx)) as RlpInput[]).flatMap((item, index): RlpInput[] => {
    const name = names[index] as string;
    const replacement = replacements[name];
    if (replacement === null) return [];
    return [replacement === undefined ? item : parseRawItem(replacement, `${field}.${name}`)];
  });
  const extra = parseList(replacements.extra ?? [], `${field}.extra`, parseRawItem);
  return withTypePrefix(tx.type, encodeRlp([...items, ...extra]));
}

/** The form in which a blob transaction travels between nodes (EIP-4844, and EIP-7594 with cell proofs). */
export function wrappedEncoding(tx: Transaction, blobs: readonly Blob[]): Uint8Array {
  const hasCellProofs = blobs.some((blob) => blob.proofs.length > 1);
  return withTypePrefix(
    tx.type,
    encodeRlp([
      new EncodedRlp(payloadOf(tx)),
      ...(hasCellProofs ? [1] : []),
      blobs.map((blob) => blob.data),
      blobs.map((blob) => blob.commitment),
      blobs.flatMap((blob) => blob.proofs),
    ]),
  );
}
