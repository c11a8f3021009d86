import { hash } from "node:crypto";
import { lazy, wasm } from "../support/index.js";
import { type Address, bytesToHex, type Hash, type Hex, tailToHex, writeDigits } from "./bytes.js";
import keccakBytes from "./keccak.prebuilt.js";
import {
  KECCAK_DIGEST,
  KECCAK_LIBRARY,
  KECCAK_RATE,
  KECCAK_WORKSPACE_SIZE,
  keccakAbsorb,
  prepareKeccakWorkspace,
} from "./keccak-kernel.js";

const DIGEST_SIZE = 32;
const INPUT = KECCAK_WORKSPACE_SIZE;
/** As many whole blocks as fit in one page of WebAssembly memory. */
const PART_SIZE = 470 * KECCAK_RATE;

/** Lets a linker's functions call `keccakAbsorb`. V8 compiles the same bytes only once, however many memories use them. */
export function loadKeccak(linker: wasm.Linker, memory: WebAssembly.Memory): void {
  prepareKeccakWorkspace(memory.buffer);
  linker.load(KECCAK_LIBRARY, keccakBytes());
}

const hasher = lazy(() => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const linker = new wasm.Linker(memory);
  loadKeccak(linker, memory);
  return {
    heap: Buffer.from(memory.buffer),
    digest: Buffer.from(memory.buffer, KECCAK_DIGEST, DIGEST_SIZE),
    absorb: linker.link<(input: number, size: number, isFirst: number, isLast: number) => void>(keccakAbsorb),
  };
});

/** The digest is overwritten by the next hash. */
function borrowDigest(bytes: Uint8Array): Buffer {
  const { heap, digest, absorb } = hasher();
  let rest = bytes;
  for (; rest.length > PART_SIZE; rest = rest.subarray(PART_SIZE)) {
    heap.set(rest.subarray(0, PART_SIZE), INPUT);
    absorb(INPUT, PART_SIZE, rest === bytes ? 1 : 0, 0);
  }
  heap.set(rest, INPUT);
  absorb(INPUT, rest.length, rest === bytes ? 1 : 0, 1);
  return digest;
}

export function keccak256(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(borrowDigest(bytes));
}

/** The first `length` bytes of the digest of short hex, such as a log's topic, without making an array of either. */
export function keccakPrefix(hex: Hex, length: number): number {
  const { heap, digest, absorb } = hasher();
  const size = (hex.length - 2) >> 1;
  writeDigits(hex, 2, heap, INPUT + size);
  absorb(INPUT, size, 1, 1);
  return digest.readUIntBE(0, length);
}

export function keccakHash(bytes: Uint8Array): Hash {
  return bytesToHex(borrowDigest(bytes));
}

/** The last twenty bytes of the digest. */
export function keccakAddress(bytes: Uint8Array): Address {
  return tailToHex(borrowDigest(bytes), DIGEST_SIZE - 20);
}

export function sha256(data: Uint8Array | string): Uint8Array {
  return new Uint8Array(hash("sha256", data, "buffer"));
}

export function sha256Hash(data: Uint8Array | string): Hash {
  return `0x${hash("sha256", data, "hex")}`;
}
