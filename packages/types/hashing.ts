import { hash } from "node:crypto";
import { lazy, wasm } from "../support/index.js";
import { type Address, bytesToHex, type Hash, type Hex, tailToHex, writeDigits } from "./bytes.js";
import {
  KECCAK_RATE,
  KECCAK_WORKSPACE_SIZE,
  keccakAbsorb,
  keccakReset,
  prepareKeccakWorkspace,
} from "./keccak-kernel.js";

const DIGEST_SIZE = 32;
const WORKSPACE = 0;
const INPUT = KECCAK_WORKSPACE_SIZE;
/** As many whole blocks as fit in one page of WebAssembly memory. */
const PART_SIZE = 470 * KECCAK_RATE;

const hasher = lazy(() => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  prepareKeccakWorkspace(memory.buffer, WORKSPACE);
  const linker = new wasm.Linker(memory);
  return {
    heap: Buffer.from(memory.buffer),
    digest: Buffer.from(memory.buffer, WORKSPACE, DIGEST_SIZE),
    reset: linker.link<(workspace: number) => void>(keccakReset),
    absorb: linker.link<(workspace: number, input: number, size: number, isLast: number) => void>(keccakAbsorb),
  };
});

/** The digest is overwritten by the next hash. */
function borrowDigest(bytes: Uint8Array): Buffer {
  const { heap, digest, reset, absorb } = hasher();
  reset(WORKSPACE);
  let rest = bytes;
  for (; rest.length > PART_SIZE; rest = rest.subarray(PART_SIZE)) {
    heap.set(rest.subarray(0, PART_SIZE), INPUT);
    absorb(WORKSPACE, INPUT, PART_SIZE, 0);
  }
  heap.set(rest, INPUT);
  absorb(WORKSPACE, INPUT, rest.length, 1);
  return digest;
}

export function keccak256(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(borrowDigest(bytes));
}

/** The first `length` bytes of the digest of short hex, such as a log's topic, without making an array of either. */
export function keccakPrefix(hex: Hex, length: number): number {
  const { heap, digest, reset, absorb } = hasher();
  reset(WORKSPACE);
  const size = (hex.length - 2) >> 1;
  writeDigits(hex, 2, heap, INPUT + size);
  absorb(WORKSPACE, INPUT, size, 1);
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
