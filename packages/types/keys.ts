import { BoundedCache, InputError } from "../support/index.js";
import { type Address, bigIntToBytes, bytesToHex, concatBytes, type Hex, hexToBytes } from "./bytes.js";
import { keccak256, keccakAddress } from "./hashing.js";
import { encodeRlp } from "./rlp.js";
import { curve } from "./secp256k1.js";

export const SECP256K1_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

export interface Signature {
  readonly yParity: bigint;
  readonly r: bigint;
  readonly s: bigint;
}

const addresses = new BoundedCache<Hex, Address>(8192, (secretKey) => {
  const scalar = BigInt(secretKey);
  if (scalar === 0n || scalar >= SECP256K1_ORDER) throw new InputError(`${secretKey} is not a secp256k1 secret key`);
  return keccakAddress(curve().publicKey(hexToBytes(secretKey)).subarray(1));
});

export function addressOfKey(secretKey: Hex): Address {
  return addresses.get(secretKey);
}

/** A test tends to sign the same transaction on every fork. */
const signatures = new BoundedCache<`${Hex} ${Hex}`, Signature>(1024, (both) => {
  const [digest, secretKey] = both.split(" ") as [Hex, Hex];
  const { signature, recid } = curve().sign(hexToBytes(digest), hexToBytes(secretKey));
  const digits = bytesToHex(signature);
  return { yParity: BigInt(recid), r: BigInt(digits.slice(0, 66)), s: BigInt(`0x${digits.slice(66)}`) };
});

/** A deterministic (RFC 6979) signature with a low `s`. */
export function sign(digest: Uint8Array, secretKey: Hex): Signature {
  return { ...signatures.get(`${bytesToHex(digest)} ${secretKey}`) };
}

export function isSignatureInRange({ yParity, r, s }: Signature): boolean {
  return (yParity === 0n || yParity === 1n) && r > 0n && r < SECP256K1_ORDER && s > 0n && s < SECP256K1_ORDER;
}

/** Whether `s` is in the upper half of its range, which EIP-2 forbids in transactions. */
export function isHighS(s: bigint): boolean {
  return s > SECP256K1_ORDER / 2n;
}

/** The signer, or undefined when the signature fits no key. */
export function recoverAddress(digest: Uint8Array, signature: Signature): Address | undefined {
  if (!isSignatureInRange(signature)) return undefined;
  const compact = bigIntToBytes((signature.r << 256n) | signature.s, 64);
  try {
    return keccakAddress(curve().recover(digest, compact, Number(signature.yParity)).subarray(1));
  } catch {
    return undefined;
  }
}

export function createAddress(creator: Address, nonce: bigint): Address {
  return keccakAddress(encodeRlp([creator, nonce]));
}

export function create2Address(creator: Address, salt: bigint, initcode: Uint8Array): Address {
  return keccakAddress(
    concatBytes([Uint8Array.of(0xff), hexToBytes(creator), bigIntToBytes(salt, 32), keccak256(initcode)]),
  );
}
