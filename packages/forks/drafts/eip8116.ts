import { defineDraft } from "../eip.js";

/** EIP-8116: a receipt holds its own gas where it held the running total. */
export const eip8116 = defineDraft(8116, "c1f453382a4fef890e5a097bace777299fa16343", {
  receipt: (receipt) => ({ ...receipt, cumulativeGasUsed: receipt.gasUsed }),
});
