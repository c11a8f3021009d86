import { defineEip } from "../eip.js";

/** EIP-2: Homestead's changes to creation, signatures and difficulty. */
export const eip2 = defineEip(2, {
  gas: { txCreate: 32_000 },
  mining: { difficultyFormula: "homestead" },
  switches: { rejectHighS: true, codeDepositMustBePaid: true },
});
