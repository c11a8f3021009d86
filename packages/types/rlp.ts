/**
 * Recursive length prefix: bytes and lists, each after a prefix that gives its kind and size.
 * https://ethereum.github.io/yellowpaper/paper.pdf, appendix B
 */
import { RLP } from "@ethereumjs/rlp";
import { allocateBytes, type Hex, writeDigits } from "./bytes.js";

/** Bytes that are RLP already, to be placed in a list as they are. */
export class EncodedRlp {
  constructor(readonly bytes: Uint8Array) {}
}

export type RlpInput = Uint8Array | Hex | bigint | number | EncodedRlp | readonly RlpInput[];
export type RlpItem = Uint8Array | RlpItem[];

const STRING_PREFIX = 0x80;
const LIST_PREFIX = 0xc0;

const START_SIZE = 2 ** 16;
const MAX_PREFIX_SIZE = 9;
/** Up to this many bytes, a loop is quicker than a call into Node. */
const SHORT_HEX = 32;

/** Encoding fills this from the end, since a prefix is known only after what it stands before. */
let scratch = Buffer.allocUnsafeSlow(START_SIZE);
let written = 0;

/** Takes `size` more bytes, with room for a prefix before them, and returns where they start. */
function take(size: number): number {
  if (written + size + MAX_PREFIX_SIZE > scratch.length) {
    const larger = Buffer.allocUnsafeSlow(2 * written + size + START_SIZE);
    scratch.copy(larger, larger.length - written, scratch.length - written);
    scratch = larger;
  }
  written += size;
  return scratch.length - written;
}

function writePrefix(base: number, size: number): void {
  let start = take(0);
  const end = start;
  if (size >= 56) for (let rest = size; rest > 0; rest = Math.floor(rest / 256)) scratch[--start] = rest % 256;
  scratch[start - 1] = size < 56 ? base + size : base + 55 + end - start;
  written += end - start + 1;
}

function writeBytes(bytes: Uint8Array): void {
  if (bytes.length === 0) return;
  const start = take(bytes.length);
  scratch.set(bytes, start);
}

function writeHex(text: string, firstDigit: number): void {
  const size = (text.length - firstDigit + 1) >> 1;
  const start = take(size);
  if (size > SHORT_HEX && text.length % 2 === 0) scratch.write(text.slice(firstDigit), start, size, "hex");
  else writeDigits(text, firstDigit, scratch, start + size);
}

function write(input: RlpInput): void {
  const before = written;
  if (input instanceof EncodedRlp) writeBytes(input.bytes);
  else if (typeof input === "object" && !(input instanceof Uint8Array)) {
    for (let index = input.length - 1; index >= 0; index--) write(input[index] as RlpInput);
    writePrefix(LIST_PREFIX, written - before);
  } else {
    if (typeof input === "object") writeBytes(input);
    else if (typeof input === "string") writeHex(input, "0x".length);
    else if (input) writeHex(input.toString(16), 0);
    const size = written - before;
    if (size !== 1 || (scratch[scratch.length - written] as number) >= STRING_PREFIX) writePrefix(STRING_PREFIX, size);
  }
}

/** Encodes in one pass with one allocation; the library copies each level of nesting and cannot splice encoded parts. */
export function encodeRlp(input: RlpInput): Uint8Array {
  written = 0;
  write(input);
  const encoded = allocateBytes(written);
  encoded.set(new Uint8Array(scratch.buffer, scratch.length - written, written));
  if (scratch.length > START_SIZE) scratch = Buffer.allocUnsafeSlow(START_SIZE);
  return encoded;
}

/** Decodes canonical RLP, and throws on anything else. */
export function decodeRlp(bytes: Uint8Array): RlpItem {
  if (bytes.length === 0) throw new Error("invalid RLP: no bytes");
  return RLP.decode(bytes);
}
