/** Deposit requests, read from the deposit contract's logs (EIP-6110). */
import type { Rules } from "../../forks/index.js";
import { type Address, BlockException, bytesToBigInt, concatBytes, type Log } from "../../types/index.js";
import { reject } from "../reject.js";

/** The hash of `DepositEvent(bytes,bytes,bytes,bytes,bytes)`. */
const DEPOSIT_TOPIC = "0x649bbc62d0e31342afea4e5cd82d4049e7e1ee912fc0889aa790803be39038c5";
const EVENT_SIZE = 576;
/** Where the ABI puts the public key, credentials, amount, signature and index. A length word leads each. */
const FIELDS = [
  { offset: 160, size: 48 },
  { offset: 256, size: 32 },
  { offset: 320, size: 8 },
  { offset: 384, size: 96 },
  { offset: 512, size: 8 },
];

function hasDepositLayout(data: Uint8Array): boolean {
  const wordAt = (offset: number) => Number(bytesToBigInt(data.subarray(offset, offset + 32)));
  return (
    data.length === EVENT_SIZE &&
    FIELDS.every(({ offset, size }, i) => wordAt(32 * i) === offset && wordAt(offset) === size)
  );
}

export function depositRequestData(rules: Rules, contract: Address, logs: readonly Log[]): Uint8Array {
  const events = logs.filter((log) => log.address === contract && log.topics[0] === DEPOSIT_TOPIC);
  return concatBytes(
    events.flatMap(({ data }) => {
      if (!hasDepositLayout(data))
        reject(rules, BlockException.INVALID_DEPOSIT_EVENT_LAYOUT, "a deposit log is malformed");
      return FIELDS.map(({ offset, size }) => data.subarray(offset + 32, offset + 32 + size));
    }),
  );
}
