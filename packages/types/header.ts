import type { Address, Hash, Hex } from "./bytes.js";
import { BlockException, Rejection } from "./exceptions.js";
import { keccakHash } from "./hashing.js";
import { encodeRlp, type RlpInput, type RlpItem } from "./rlp.js";
import { type FieldFaults, readBytes, readFixedHex, readInteger, readList } from "./rlp-fields.js";

/** Fields have the names that fixtures give them. One that the fork lacks is absent. */
export interface Header {
  readonly parentHash: Hash;
  readonly uncleHash: Hash;
  readonly coinbase: Address;
  readonly stateRoot: Hash;
  readonly transactionsTrie: Hash;
  readonly receiptTrie: Hash;
  readonly bloom: Hex;
  readonly difficulty: bigint;
  readonly number: bigint;
  readonly gasLimit: bigint;
  readonly gasUsed: bigint;
  readonly timestamp: bigint;
  readonly extraData: Uint8Array;
  readonly mixHash: Hash;
  readonly nonce: Hex;
  readonly baseFeePerGas?: bigint;
  readonly withdrawalsRoot?: Hash;
  readonly blobGasUsed?: bigint;
  readonly excessBlobGas?: bigint;
  readonly parentBeaconBlockRoot?: Hash;
  readonly requestsHash?: Hash;
  readonly blockAccessListHash?: Hash;
  readonly slotNumber?: bigint;
}

export type HeaderField = keyof Header;

/** An integer of at most `size` bytes, a string of exactly `size` bytes, or any bytes. */
export type HeaderFieldShape = { kind: "integer" | "fixed"; size: number } | { kind: "bytes" };

const HASH = { kind: "fixed", size: 32 } as const;
const UINT64 = { kind: "integer", size: 8 } as const;
const UINT256 = { kind: "integer", size: 32 } as const;

/** In encoding order. */
export const HEADER_SHAPES: Readonly<Record<HeaderField, HeaderFieldShape>> = {
  parentHash: HASH,
  uncleHash: HASH,
  coinbase: { kind: "fixed", size: 20 },
  stateRoot: HASH,
  transactionsTrie: HASH,
  receiptTrie: HASH,
  bloom: { kind: "fixed", size: 256 },
  difficulty: UINT256,
  number: UINT256,
  gasLimit: UINT64,
  gasUsed: UINT64,
  timestamp: UINT64,
  extraData: { kind: "bytes" },
  mixHash: HASH,
  nonce: { kind: "fixed", size: 8 },
  baseFeePerGas: UINT256,
  withdrawalsRoot: HASH,
  blobGasUsed: UINT64,
  excessBlobGas: UINT64,
  parentBeaconBlockRoot: HASH,
  requestsHash: HASH,
  blockAccessListHash: HASH,
  slotNumber: UINT64,
};

export const HEADER_FIELDS = Object.keys(HEADER_SHAPES) as readonly HeaderField[];
export const FRONTIER_HEADER_FIELDS = HEADER_FIELDS.slice(0, HEADER_FIELDS.indexOf("baseFeePerGas"));
export const ZERO_NONCE: Hex = "0x0000000000000000";

export function headerRlp(header: Header): RlpInput {
  return HEADER_FIELDS.map((field) => header[field]).filter((value) => value !== undefined);
}

const hashes = new WeakMap<Header, Hash>();

export function headerHash(header: Header): Hash {
  let hash = hashes.get(header);
  if (hash === undefined) {
    hash = keccakHash(encodeRlp(headerRlp(header)));
    hashes.set(header, hash);
  }
  return hash;
}

const MALFORMED: FieldFaults = { invalid: BlockException.RLP_STRUCTURES_ENCODING };

/**
 * Reads a header whose fields must be exactly those of its fork.
 * @param fieldsAt The fields of the fork that is active at a block.
 */
export function headerFromRlp(
  item: RlpItem | undefined,
  fieldsAt: (at: Pick<Header, "number" | "timestamp">) => readonly HeaderField[],
): Header {
  const items = readList(item, "header", MALFORMED);
  const integerAt = (name: HeaderField) => readInteger(items[HEADER_FIELDS.indexOf(name)], name, MALFORMED, 32);
  const names = fieldsAt({ number: integerAt("number"), timestamp: integerAt("timestamp") });
  if (items.length !== names.length) {
    throw new Rejection(
      BlockException.INCORRECT_BLOCK_FORMAT,
      `the header has ${items.length} fields, not ${names.length}`,
    );
  }
  const header: Partial<Record<HeaderField, unknown>> = {};
  names.forEach((name, index) => {
    const shape = HEADER_SHAPES[name];
    const read = shape.kind === "integer" ? readInteger : readFixedHex;
    header[name] =
      shape.kind === "bytes"
        ? readBytes(items[index], name, MALFORMED)
        : read(items[index], name, MALFORMED, shape.size);
  });
  return header as Header;
}
