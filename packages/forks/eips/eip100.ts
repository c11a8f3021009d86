import { defineEip } from "../eip.js";

/** EIP-100: ommers count in the difficulty. */
export const eip100 = defineEip(100, {
  mining: { difficultyFormula: "ommerAware" },
});
