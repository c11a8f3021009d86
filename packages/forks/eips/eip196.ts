import { defineEip } from "../eip.js";

/** EIP-196: addition and multiplication on BN254. */
export const eip196 = defineEip(196, {
  precompiles: ["bn254Add", "bn254Mul"],
  gas: { bn254Add: 500, bn254Mul: 40_000 },
});
