import { type Address, bytesToHex, type Hash, type Hex, hexToBytes } from "./bytes.js";
import { keccak256, keccakHash } from "./hashing.js";
import { encodeRlp, type RlpInput } from "./rlp.js";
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
}

export const EMPTY_BLOOM: Hex = `0x${"00".repeat(256)}`;

export function logsBloom(logs: readonly Log[]): Hex {
  if (logs.length === 0) return EMPTY_BLOOM;
  const items = new Set<Hex>();
  for (const log of logs) {
    items.add(log.address);
    for (const topic of log.topics) items.add(topic);
  }
  const bloom = new Uint8Array(256);
  for (const item of items) {
    const hash = Buffer.from(keccak256(hexToBytes(item)));
    for (const offset of [0, 2, 4]) {
      const bit = hash.readUInt16BE(offset) & 0x7ff;
      const index = 255 - (bit >> 3);
      bloom[index] = (bloom[index] as number) | (1 << (bit & 7));
    }
  }
  return bytesToHex(bloom);
}

function logsRlp(logs: readonly Log[]): RlpInput {
  return logs.map((log) => [log.address, log.topics, log.data]);
}

/** The `logs` value of a state fixture. */
export function logsHash(logs: readonly Log[]): Hash {
  return keccakHash(encodeRlp(logsRlp(logs)));
}

export function encodeReceipt(receipt: Receipt): Uint8Array {
  const outcome = receipt.postState ?? Number(receipt.status);
  return withTypePrefix(
    receipt.type,
    encodeRlp([outcome, receipt.cumulativeGasUsed, receipt.bloom, logsRlp(receipt.logs)]),
  );
}
