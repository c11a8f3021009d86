/** Signing and recovery: libsecp256k1 where its prebuilt binding loads, noble otherwise. Both give the same bytes. */
import { lazy, lazyModule } from "../support/index.js";

/** Keys and signatures are raw bytes: a 65-byte public key, and `r` and `s` as 64 bytes. */
export interface Curve {
  publicKey(secretKey: Uint8Array): Uint8Array;
  sign(digest: Uint8Array, secretKey: Uint8Array): { signature: Uint8Array; recid: number };
  /** Throws when no key matches. */
  recover(digest: Uint8Array, signature: Uint8Array, recid: number): Uint8Array;
}

interface NativeBinding {
  publicKeyCreate(secretKey: Uint8Array, compressed: boolean): Uint8Array;
  ecdsaSign: Curve["sign"];
  ecdsaRecover(signature: Uint8Array, recid: number, digest: Uint8Array, compressed: boolean): Uint8Array;
}

export function nativeCurve(): Curve {
  const binding = lazyModule<NativeBinding>("secp256k1/bindings.js")();
  return {
    publicKey: (secretKey) => binding.publicKeyCreate(secretKey, false),
    sign: (digest, secretKey) => binding.ecdsaSign(digest, secretKey),
    recover: (digest, signature, recid) => binding.ecdsaRecover(signature, recid, digest, false),
  };
}

export function portableCurve(): Curve {
  const { secp256k1 } = lazyModule<typeof import("@noble/curves/secp256k1.js")>("@noble/curves/secp256k1.js")();
  return {
    publicKey: (secretKey) => secp256k1.getPublicKey(secretKey, false),
    sign(digest, secretKey) {
      const signed = secp256k1.sign(digest, secretKey, { prehash: false, format: "recovered" });
      return { signature: signed.subarray(1), recid: signed[0] as number };
    },
    recover: (digest, signature, recid) =>
      secp256k1.Signature.fromBytes(signature, "compact").addRecoveryBit(recid).recoverPublicKey(digest).toBytes(false),
  };
}

export const curve = lazy((): Curve => {
  try {
    return nativeCurve();
  } catch {
    return portableCurve();
  }
});
