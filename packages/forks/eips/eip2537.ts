import { defineEip } from "../eip.js";

/** EIP-2537: precompiles for BLS12-381. */
export const eip2537 = defineEip(2537, {
  precompiles: ["bls12G1Add", "bls12G1Msm", "bls12G2Add", "bls12G2Msm", "bls12Pairing", "bls12MapG1", "bls12MapG2"],
  gas: {
    bls12G1Add: 375,
    bls12G1Mul: 12_000,
    bls12G2Add: 600,
    bls12G2Mul: 22_500,
    bls12Pairing: 37_700,
    bls12PairingPair: 32_600,
    bls12MapG1: 5_500,
    bls12MapG2: 23_800,
  },
});
