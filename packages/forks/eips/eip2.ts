import { defineEip } from "../eip.js";

/** EIP-2: Homestead's changes to creation and signatures. */
export const eip2 = defineEip(2, {
  gas: { txCreate: 32_000 },
  switches: { rejectHighS: true, codeDepositMustBePaid: true },
});
