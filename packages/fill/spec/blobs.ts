/** Real blobs, with commitments and proofs. The KZG library takes seconds to load, so it is loaded only here. */
import { createHash } from "node:crypto";
import { Fork } from "../../forks/index.js";
import { BoundedCache, badValue, InputError, lazy, lazyModule, messageOf } from "../../support/index.js";
import {
  bytesToBigInt,
  bytesToHex,
  type Hash,
  type Hex,
  hexToBytes,
  parseBytes,
  parseQuantity,
  type Quantity,
  sha256,
} from "../../types/index.js";
import { checkSpec } from "./values.js";

export interface Blob {
  readonly data: Uint8Array;
  readonly commitment: Uint8Array;
  /** One proof for the blob, or from EIP-7594 on one for each of its 128 cells. */
  readonly proofs: readonly Uint8Array[];
  readonly versionedHash: Hash;
}

const ELEMENT_SIZE = 32;
const BLOB_SIZE = 4096 * ELEMENT_SIZE;
const BLS_MODULUS = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;

const LIBRARY = "@crate-crypto/node-eth-kzg";

const kzg = lazy(() => {
  try {
    return lazyModule<typeof import("@crate-crypto/node-eth-kzg")>(LIBRARY)().DasContextJs.create({
      usePrecomp: false,
    });
  } catch (error) {
    throw new InputError(`makeBlob needs the optional package ${LIBRARY}: ${messageOf(error).split("\n")[0]}`);
  }
});

function seededData(seed: bigint): Uint8Array {
  const data = createHash("shake256", { outputLength: BLOB_SIZE }).update(`blob ${seed}`).digest();
  for (let offset = 0; offset < BLOB_SIZE; offset += ELEMENT_SIZE) data[offset] = 0;
  return data;
}

function paddedData(value: unknown): Uint8Array {
  const given = parseBytes(value, "makeBlob.data");
  if (given.length > BLOB_SIZE) throw new InputError(`makeBlob.data: ${given.length} bytes; a blob holds ${BLOB_SIZE}`);
  const data = new Uint8Array(BLOB_SIZE);
  data.set(given);
  for (let offset = 0; offset < given.length; offset += ELEMENT_SIZE) {
    if (bytesToBigInt(data.subarray(offset, offset + ELEMENT_SIZE)) >= BLS_MODULUS) {
      throw new InputError(`makeBlob.data: the 32 bytes at offset ${offset} are not below the BLS12-381 modulus`);
    }
  }
  return data;
}

async function prove(hex: Hex, withCellProofs: boolean): Promise<Blob> {
  const data = hexToBytes(hex);
  const commitment = await kzg().asyncBlobToKzgCommitment(data);
  const proofs = withCellProofs
    ? (await kzg().asyncComputeCellsAndKzgProofs(data)).proofs
    : [await kzg().asyncComputeBlobKzgProof(data, commitment)];
  return { data, commitment, proofs, versionedHash: `0x01${bytesToHex(sha256(commitment)).slice(4)}` };
}

const withBlobProof = new BoundedCache(32, (hex: Hex) => prove(hex, false));
const withCellProofs = new BoundedCache(32, (hex: Hex) => prove(hex, true));

/** A blob that holds `data`, padded with zeros, or else pseudo-random content that `seed` decides. */
export async function makeBlob(fork: Fork, spec: { seed?: Quantity; data?: Hex | Uint8Array } = {}): Promise<Blob> {
  if (!(fork instanceof Fork)) throw badValue("makeBlob", "the test's fork", fork);
  checkSpec(spec, ["seed", "data"], "makeBlob");
  if (spec.seed !== undefined && spec.data !== undefined) throw new InputError("makeBlob: give seed or data, not both");
  const data =
    spec.data === undefined ? seededData(parseQuantity(spec.seed ?? 0, "makeBlob.seed")) : paddedData(spec.data);
  return (fork.transitionsTo().isEipEnabled(7594) ? withCellProofs : withBlobProof).get(bytesToHex(data));
}

export function parseBlob(value: unknown, field: string): Blob {
  if (typeof value !== "object" || value === null || !("versionedHash" in value)) {
    throw badValue(field, "a blob, from `await makeBlob(fork)`", value);
  }
  return value as Blob;
}
