/** Encodings of a transaction that no block may hold. */

import { parseList } from "../../support/index.js";
import {
  AUTHORIZATION_MAGIC,
  decodeRlp,
  EncodedRlp,
  encodedFields,
  encodeRlp,
  encodeTransaction,
  formatOfTransaction,
  type Hex,
  keccak256,
  nameOfField,
  parseBytes,
  parseQuantity,
  type RlpInput,
  sign,
  type Transaction,
  withTypePrefix,
} from "../../types/index.js";
import type { Blob } from "./blobs.js";
import type { AuthorizationSpec, TransactionSpec } from "./transaction.js";
import { checkSpec } from "./values.js";

const AUTHORIZED = ["chainId", "address", "nonce"];
const SIGNATURE = ["v", "r", "s"] as const;

type Stated = Pick<TransactionSpec, (typeof SIGNATURE)[number]>;

function parseRawItem(value: unknown, field: string): RlpInput {
  if (Array.isArray(value)) return parseList(value, field, parseRawItem);
  return typeof value === "number" || typeof value === "bigint"
    ? parseQuantity(value, field)
    : parseBytes(value, field);
}

function payloadOf(tx: Transaction): Uint8Array {
  return encodeTransaction(tx).subarray(tx.type === 0 ? 0 : 1);
}

function modifiedItems(items: readonly RlpInput[], names: readonly string[], modifier: unknown, field: string) {
  const replacements = modifier as Record<string, unknown>;
  return items.flatMap((item, index): RlpInput[] => {
    const name = names[index] as string;
    const replacement = replacements[name];
    if (replacement === null) return [];
    return [replacement === undefined ? item : parseRawItem(replacement, `${field}.${name}`)];
  });
}

function extraItems(modifier: unknown, names: readonly string[], field: string): RlpInput[] {
  checkSpec(modifier, [...names, "extra"], field);
  return parseList((modifier as { extra?: unknown }).extra ?? [], `${field}.extra`, parseRawItem);
}

function signatureItems(type: number, unsigned: readonly RlpInput[], key: Hex): RlpInput[] {
  const { yParity, r, s } = sign(keccak256(withTypePrefix(type, encodeRlp(unsigned))), key);
  return [yParity, r, s];
}

/** The signature's values that a spec states win over those of signing. */
function unlessStated(signature: readonly RlpInput[], old: readonly RlpInput[], spec: Stated): RlpInput[] {
  return SIGNATURE.map((name, index) => (spec[name] === undefined ? signature : old)[index] as RlpInput);
}

function modifiedAuthorization(items: RlpInput[], spec: AuthorizationSpec | undefined, field: string): RlpInput[] {
  if (spec?.rlpModifier === undefined) return items;
  const { rlpModifier, signer } = spec;
  const extra = extraItems(rlpModifier, [...AUTHORIZED, ...SIGNATURE], field);
  const unsigned = modifiedItems(items.slice(0, AUTHORIZED.length), AUTHORIZED, rlpModifier, field);
  const old = items.slice(AUTHORIZED.length);
  const signature = signer ? unlessStated(signatureItems(AUTHORIZATION_MAGIC, unsigned, signer.key), old, spec) : old;
  return [...unsigned, ...modifiedItems(signature, SIGNATURE, rlpModifier, field), ...extra];
}

export function isModified({ rlpModifier, authorizationList = [] }: TransactionSpec): boolean {
  return rlpModifier !== undefined || authorizationList.some((each) => each.rlpModifier !== undefined);
}

/** The transaction as its own `rlpModifier` and those of its authorizations make it. */
export function modifiedEncoding(tx: Transaction, spec: TransactionSpec, key: Hex, field: string): Uint8Array {
  const format = formatOfTransaction(tx);
  const names = encodedFields(format).map(nameOfField);
  const items = decodeRlp(payloadOf(tx)) as RlpInput[];
  if (isModified({ authorizationList: spec.authorizationList })) {
    const position = names.indexOf("authorizationList");
    items[position] = (items[position] as RlpInput[][]).map((each, index) =>
      modifiedAuthorization(each, spec.authorizationList?.[index], `${field}.authorizationList[${index}].rlpModifier`),
    );
    if (!format.sender) {
      const old = items.splice(-SIGNATURE.length);
      items.push(...unlessStated(signatureItems(tx.type, items, key), old, spec));
    }
  }
  const [modifier, at] = [spec.rlpModifier ?? {}, `${field}.rlpModifier`];
  const extra = extraItems(modifier, names, at);
  return withTypePrefix(tx.type, encodeRlp([...modifiedItems(items, names, modifier, at), ...extra]));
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
