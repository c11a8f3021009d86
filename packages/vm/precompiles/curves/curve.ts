/**
 * What the precompiles need of a pairing-friendly curve. A point is its affine coordinates, big-endian and of the
 * field's width, the real part of a coordinate first; all zeros is the point at infinity. Each operation checks its
 * points, and gives undefined for a coordinate outside the field or a point off the curve.
 */

export interface Term {
  readonly point: Uint8Array;
  /** Thirty-two bytes, big-endian. It may exceed the group's order. */
  readonly scalar: Uint8Array;
}

export interface Pair {
  readonly g1: Uint8Array;
  readonly g2: Uint8Array;
}

export interface Group {
  /** Accepts points outside the prime-order subgroup. */
  add(a: Uint8Array, b: Uint8Array): Uint8Array | undefined;
  /** The sum of scalar multiples. Refuses points outside the subgroup. */
  combine(terms: readonly Term[]): Uint8Array | undefined;
}

export interface PairingCurve {
  readonly g1: Group;
  /** Whether the product of the pairings is one. Refuses points outside the subgroups. */
  pairingCheck(pairs: readonly Pair[]): boolean | undefined;
}

export interface Bls12Curve extends PairingCurve {
  readonly g2: Group;
  /** RFC 9380's `map_to_curve`, then `clear_cofactor`. */
  mapToG1(element: Uint8Array): Uint8Array | undefined;
  mapToG2(element: Uint8Array): Uint8Array | undefined;
  /** Expands the 48-byte compressed form of a point in the subgroup. */
  decompressG1(compressed: Uint8Array): Uint8Array | undefined;
}

/** ECDSA. The signature is `r` then `s`, and either half of the range of `s` will do. */
export type Verifier = (digest: Uint8Array, signature: Uint8Array, publicKey: Uint8Array) => boolean;
