import { defineEip } from "../eip.js";

/** EIP-1108: cheaper BN254 precompiles. */
export const eip1108 = defineEip(1108, {
  requires: [196, 197],
  gas: { bn254Add: 150, bn254Mul: 6_000, bn254Pairing: 45_000, bn254PairingPair: 34_000 },
});
