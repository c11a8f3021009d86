import type { Address, Hash, Hex } from "./bytes.js";
import { BlockException, Rejection } from "./exceptions.js";
import { keccakHash } from "./hashing.js";
import { EncodedRlp, encodeRlp, type RlpInput, type RlpItem } from "./rlp.js";
import { type FieldFaults, readInteger, readList } from "./rlp-fields.js";
import { type Field, fieldOf, type Scalar, type ScalarShape, valueFromRlp } from "./shapes.js";

/** Fields have the names that fixtures give them. One that the fork lacks is absent. The module of its EIP describes each. */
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

/** The header fields that are inputs of a block, where a test gives them and code can read them. */
export type HeaderInputs = Pick<Header, "baseFeePerGas" | "excessBlobGas" | "parentBeaconBlockRoot" | "slotNumber">;

/** In encoding order. */
const FRONTIER_SHAPES = {
  parentHash: "hash",
  uncleHash: "hash",
  coinbase: "address",
  stateRoot: "hash",
  transactionsTrie: "hash",
  receiptTrie: "hash",
  bloom: "bytes256",
  difficulty: "uint256",
  number: "uint256",
  gasLimit: "uint64",
  gasUsed: "uint64",
  timestamp: "uint64",
  extraData: "bytes",
  mixHash: "hash",
  nonce: "bytes8",
} as const satisfies Partial<Record<HeaderField, ScalarShape>>;

export const FRONTIER_HEADER: readonly Field<ScalarShape>[] = Object.entries(FRONTIER_SHAPES).map(([name, shape]) => ({
  name,
  shape,
}));
export const FRONTIER_HEADER_FIELDS = Object.keys(FRONTIER_SHAPES) as readonly HeaderField[];

/** The order in which mainnet has encoded its fields. A field of any other name comes after them. */
export const HEADER_FIELDS: readonly HeaderField[] = [
  ...FRONTIER_HEADER_FIELDS,
  "baseFeePerGas",
  "withdrawalsRoot",
  "blobGasUsed",
  "excessBlobGas",
  "parentBeaconBlockRoot",
  "requestsHash",
  "blockAccessListHash",
  "slotNumber",
];
const MAINNET_FIELDS: ReadonlySet<string> = new Set(HEADER_FIELDS);
export const ZERO_NONCE: Hex = "0x0000000000000000";

export function byHeaderOrder(a: Field, b: Field): number {
  const rankOf = ({ name }: Field) => HEADER_FIELDS.indexOf(name as HeaderField) + 1 || HEADER_FIELDS.length + 1;
  return rankOf(a) - rankOf(b);
}

/** The fields that a header has, in encoding order. */
export function fieldNamesOf(header: object): string[] {
  const names: string[] = HEADER_FIELDS.filter((name) => fieldOf(header, name) !== undefined);
  for (const name in header) if (!MAINNET_FIELDS.has(name) && fieldOf(header, name) !== undefined) names.push(name);
  return names;
}

const encodings = new WeakMap<Header, { readonly rlp: EncodedRlp; hash: Hash | undefined }>();

function encodingOf(header: Header) {
  let encoding = encodings.get(header);
  if (encoding === undefined) {
    const fields = fieldNamesOf(header).map((name) => fieldOf(header, name) as Scalar);
    encoding = { rlp: new EncodedRlp(encodeRlp(fields)), hash: undefined };
    encodings.set(header, encoding);
  }
  return encoding;
}

export function headerRlp(header: Header): RlpInput {
  return encodingOf(header).rlp;
}

export function headerHash(header: Header): Hash {
  const encoding = encodingOf(header);
  encoding.hash ??= keccakHash(encoding.rlp.bytes);
  return encoding.hash;
}

const MALFORMED: FieldFaults = { invalid: BlockException.RLP_STRUCTURES_ENCODING };

/** The fields of the header and of the body on a fork. */
export interface BlockLayout {
  readonly header: readonly Field<ScalarShape>[];
  /** What follows the ommers. */
  readonly body: readonly Field[];
}

/** The layout of the fork that is active at a block. */
export type LayoutAt = (at: Pick<Header, "number" | "timestamp">) => BlockLayout;

/** Reads a header whose fields must be exactly those of its fork. */
export function headerFromRlp(item: RlpItem | undefined, layoutAt: LayoutAt): Header {
  const items = readList(item, "header", MALFORMED);
  const integerAt = (name: HeaderField) => readInteger(items[HEADER_FIELDS.indexOf(name)], name, MALFORMED, 32);
  const fields = layoutAt({ number: integerAt("number"), timestamp: integerAt("timestamp") }).header;
  if (items.length !== fields.length) {
    throw new Rejection(
      BlockException.INCORRECT_BLOCK_FORMAT,
      `the header has ${items.length} fields, not ${fields.length}`,
    );
  }
  const header: Record<string, unknown> = {};
  fields.forEach(({ name, shape }, index) => {
    header[name] = valueFromRlp(shape, items[index], name, MALFORMED);
  });
  return header as unknown as Header;
}
