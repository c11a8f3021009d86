import { defineEip } from "../eip.js";

/** EIP-7951: signature checks on P-256. */
export const eip7951 = defineEip(7951, {
  precompiles: ["p256Verify"],
  gas: { p256Verify: 6_900 },
});
