import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-3860: a limit and a price for initcode. */
export const eip3860 = defineEip(3860, {
  requires: [170],
  limits: { initcodeSize: 49_152 },
  gas: { initcodeWord: 2 },
  checks: [TransactionException.INITCODE_SIZE_EXCEEDED],
});
