import { defineEip } from "../eip.js";

/** EIP-152: the BLAKE2 compression precompile. */
export const eip152 = defineEip(152, {
  precompiles: ["blake2f"],
  gas: { blake2fRound: 1 },
});
