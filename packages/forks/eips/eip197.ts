import { defineEip } from "../eip.js";

/** EIP-197: the pairing check on BN254. */
export const eip197 = defineEip(197, {
  precompiles: ["bn254Pairing"],
  gas: { bn254Pairing: 100_000, bn254PairingPair: 80_000 },
});
