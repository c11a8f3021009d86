import { defineEip } from "../eip.js";

/** EIP-2780: a transaction's base cost, split by the resources that it uses. */
export const eip2780 = defineEip(2780, {
  requires: [7623, 7702, 7708, 7928, 8037, 8038],
  switches: { runtimeTransactionGas: true },
  gas: {
    txBase: 12_000,
    txCreate: 12_000,
    txRecipient: 3_000,
    txValue: 6_000,
    authorization: 7_816,
    authorizationRefund: 0,
    authorityWrite: 9_000,
  },
});
