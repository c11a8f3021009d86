import { type Address, bigIntToBytes, bytesToHex, type Hash, type Hex } from "./bytes.js";
import { keccakHash, keccakPrefix } from "./hashing.js";
import { encodeRlp, type RlpInput } from "./rlp.js";
import { type Values, valueRlp } from "./shapes.js";
import { withTypePrefix } from "./transaction.js";

export interface Log {
  readonly address: Address;
  readonly topics: readonly Hash[];
  readonly data: Uint8Array;
}

export interface Receipt {
  readonly type: number;
  /** Whether execution succeeded. It is encoded only when there is no `postState`. */
  readonly status: boolean;
  /** The state root after the transaction, before EIP-658. */
  readonly postState?: Hash;
  readonly gasUsed: bigint;
  readonly cumulativeGasUsed: bigint;
  readonly bloom: Hex;
  readonly logs: readonly Log[];
  /** What is encoded in place of the usual four fields, for a transaction type that has a receipt of its own. */
  readonly fields?: Values;
}

export const EMPTY_BLOOM: Hex = `0x${"00".repeat(256)}`;

/** Each address and topic sets three of 2,048 bits, which the first six bytes of its hash choose. */
export function logsBloom(logs: readonly Log[]): Hex {
  if (logs.length === 0) return EMPTY_BLOOM;
  const bloom = new Uint8Array(256);
  const setBit = (bit: number) => {
    const index = 255 - ((bit & 0x7ff) >> 3);
    bloom[index] = (bloom[index] as number) | (1 << (bit & 7));
  };
  const add = (item: Hex) => {
    const threePairs = keccakPrefix(item, 6);
    setBit(threePairs / 2 ** 32);
    setBit(threePairs / 2 ** 16);
    setBit(threePairs);
  };
  for (const address of new Set(logs.map((log) => log.address))) add(address);
  for (const { topics } of logs) topics.forEach(add);
  return bytesToHex(bloom);
}

/** A block's bloom. */
export function joinBlooms(receipts: readonly Receipt[]): Hex {
  const blooms = receipts.map(({ bloom }) => bloom).filter((bloom) => bloom !== EMPTY_BLOOM && bloom !== "0x");
  if (blooms.length < 2) return blooms[0] ?? EMPTY_BLOOM;
  return bytesToHex(
    bigIntToBytes(
      blooms.reduce((bits, bloom) => bits | BigInt(bloom), 0n),
      256,
    ),
  );
}

function logsRlp(logs: readonly Log[]): RlpInput {
  return logs.map((log) => [log.address, log.topics, log.data]);
}

/** The `logs` value of a state fixture. */
export function logsHash(logs: readonly Log[]): Hash {
  return keccakHash(encodeRlp(logsRlp(logs)));
}

export function encodeReceipt(receipt: Receipt): Uint8Array {
  if (receipt.fields) return withTypePrefix(receipt.type, encodeRlp(valueRlp(receipt.fields)));
  const outcome = receipt.postState ?? Number(receipt.status);
  return withTypePrefix(
    receipt.type,
    encodeRlp([outcome, receipt.cumulativeGasUsed, receipt.bloom, logsRlp(receipt.logs)]),
  );
}
