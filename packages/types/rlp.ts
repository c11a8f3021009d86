import { RLP } from "@ethereumjs/rlp";
import { bigIntToBytes, type Hex, hexToBytes } from "./bytes.js";

/** Bytes that are RLP already, to be placed in a list as they are. */
export class EncodedRlp {
  constructor(readonly bytes: Uint8Array) {}
}

export type RlpInput = Uint8Array | Hex | bigint | number | EncodedRlp | readonly RlpInput[];
export type RlpItem = Uint8Array | RlpItem[];

const STRING_PREFIX = 0x80;
const LIST_PREFIX = 0xc0;

/** Where in `parts` the pieces go; returns their total size. A list's prefix is known only after its items. */
function collect(input: RlpInput, parts: (Uint8Array | number[])[]): number {
  if (input instanceof EncodedRlp) {
    parts.push(input.bytes);
    return input.bytes.length;
  }
  const prefix: number[] = [];
  parts.push(prefix);
  let size = 0;
  let base = LIST_PREFIX;
  if (typeof input === "object" && !(input instanceof Uint8Array)) {
    for (const item of input) size += collect(item, parts);
  } else {
    const bytes =
      typeof input === "object" ? input : typeof input === "string" ? hexToBytes(input) : bigIntToBytes(BigInt(input));
    parts.push(bytes);
    size = bytes.length;
    if (size === 1 && (bytes[0] as number) < STRING_PREFIX) return 1;
    base = STRING_PREFIX;
  }
  if (size < 56) prefix.push(base + size);
  else {
    for (let rest = size; rest > 0; rest = Math.floor(rest / 256)) prefix.unshift(rest % 256);
    prefix.unshift(base + 55 + prefix.length);
  }
  return prefix.length + size;
}

/** Encodes in one pass with one allocation; the library copies each level of nesting and cannot splice encoded parts. */
export function encodeRlp(input: RlpInput): Uint8Array {
  const parts: (Uint8Array | number[])[] = [];
  const buffer = Buffer.allocUnsafe(collect(input, parts));
  const output = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
  let offset = 0;
  for (const part of parts) {
    if (part.length === 1) output[offset] = part[0] as number;
    else output.set(part, offset);
    offset += part.length;
  }
  return output;
}

/** Decodes canonical RLP, and throws on anything else. */
export function decodeRlp(bytes: Uint8Array): RlpItem {
  if (bytes.length === 0) throw new Error("invalid RLP: no bytes");
  return RLP.decode(bytes);
}
