import { type Address, bytesToBigInt, bytesToHex } from "../../types/index.js";
import { show } from "../spec/values.js";

/** The frame that reverted. `code` is what it ran: initcode, in a creation. */
export interface RevertSite {
  readonly address: Address;
  readonly code: Uint8Array;
}

/** Says what revert data means, or gives undefined for data or code that it does not know. */
type RevertDecoder = (data: Uint8Array, site: RevertSite) => string | undefined;

const ERROR_STRING = "0x08c379a0";
const PANIC = "0x4e487b71";

function decodeStandard(data: Uint8Array): string | undefined {
  const selector = bytesToHex(data.subarray(0, 4));
  const word = (index: number) => bytesToBigInt(data.subarray(4 + 32 * index, 36 + 32 * index));
  if (selector === PANIC && data.length === 36) return `Panic(0x${word(0).toString(16)})`;
  if (selector !== ERROR_STRING || data.length < 68 || word(0) !== 32n || word(1) > data.length - 68) return undefined;
  return `Error(${JSON.stringify(Buffer.from(data.subarray(68, 68 + Number(word(1)))).toString())})`;
}

const decoders = new Set<RevertDecoder>();

/** Lets failure messages show the meaning of a language's revert data. Adding one decoder twice has no effect. */
export function addRevertDecoder(decoder: RevertDecoder): void {
  decoders.add(decoder);
}

export function describeRevert(data: Uint8Array, site: RevertSite): string {
  for (const decode of [...decoders, decodeStandard]) {
    const meaning = decode(data, site);
    if (meaning !== undefined) return meaning;
  }
  return data.length === 0 ? "no data" : show(data);
}
