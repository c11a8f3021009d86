import { defineEip } from "../eip.js";

/** EIP-2930: access lists. */
export const eip2930 = defineEip(2930, {
  requires: [2929],
  txTypes: [{ type: 1, fields: ["chainId", "nonce", "gasPrice", "gasLimit", "to", "value", "data", "accessList"] }],
  gas: { accessListAddress: 2_400, accessListKey: 1_900 },
});
