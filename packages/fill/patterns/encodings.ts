/** Values that tests keep needing. Each is hex, which serves as code, data, a word or an expectation. */
import { type Code, codeToBytes } from "../../lang/index.js";
import { badValue, parseList } from "../../support/index.js";
import * as types from "../../types/index.js";
import { type AddressLike, parseAddressLike, parseWordHash, type Word } from "../spec/values.js";
import type { Widened } from "../spec/widened.js";

const KZG_VERSION = "01";
const COMMITMENT_SIZE = 48;

export function keccak256(data: Widened<Code>): types.Hash {
  return types.keccakHash(codeToBytes(data, "keccak256"));
}

/** A value as 32 bytes, padded on the left. A negative one wraps. */
export function toWord(value: Widened<Word>): types.Hash {
  return parseWordHash(value, "toWord");
}

/** Bytes, a number without leading zeros, or a list. */
export type RlpValue = string | Uint8Array | { readonly hex: types.Hex } | bigint | number | readonly RlpValue[];

function parseRlpValue(value: unknown, field: string): types.RlpInput {
  if (Array.isArray(value)) return value.map((item, index) => parseRlpValue(item, `${field}[${index}]`));
  return typeof value === "bigint" || typeof value === "number"
    ? types.parseQuantity(value, field)
    : codeToBytes(value, field);
}

export function encodeRlp(value: RlpValue): types.Hex {
  return types.bytesToHex(types.encodeRlp(parseRlpValue(value, "encodeRlp")));
}

/** The root of a trie that holds each item under its position, as that of a block's transactions does. */
export function listRoot(items: readonly (types.Hex | Uint8Array)[]): types.Hash {
  return types.listRoot(parseList(items, "listRoot", types.parseBytes));
}

/** The signer of a digest, or undefined when the signature fits no key. A high `s` is the caller's to refuse. */
export function recoverAddress(digest: types.Hash | Uint8Array, signature: types.Signature): types.Address | undefined {
  const hash = types.parseHash(digest instanceof Uint8Array ? types.bytesToHex(digest) : digest, "recoverAddress");
  const part = (key: keyof types.Signature) => types.parseQuantity(signature[key], `recoverAddress: ${key}`);
  return types.recoverAddress(types.hexToBytes(hash), { yParity: part("yParity"), r: part("r"), s: part("s") });
}

/** The code of an account that delegates to `target` (EIP-7702). */
export function delegationIndicator(target: Widened<AddressLike>): types.Hex {
  return types.bytesToHex(types.delegationCode(parseAddressLike(target, "delegationIndicator")));
}

/** The hash by which a transaction names the blob of a KZG commitment (EIP-4844). */
export function versionedHash(commitment: string | Uint8Array): types.Hash {
  const bytes = types.parseBytes(commitment, "versionedHash");
  if (bytes.length !== COMMITMENT_SIZE)
    throw badValue("versionedHash", `a commitment of ${COMMITMENT_SIZE} bytes`, commitment);
  return `0x${KZG_VERSION}${types.bytesToHex(types.sha256(bytes)).slice(4)}`;
}

/** Distinct hashes of the right version, for a blob transaction that carries no real blobs. */
export function blobHashes(count: number): bigint[] {
  const first = BigInt(`0x${KZG_VERSION.padEnd(64, "0")}`);
  return Array.from(
    { length: Number(types.parseQuantity(count, "blobHashes", 16)) },
    (_, index) => first + BigInt(index),
  );
}
