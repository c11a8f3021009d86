import { defineEip } from "../eip.js";

/** EIP-8038: repricing of state access and writes. */
export const eip8038 = defineEip(8038, {
  requires: [8037],
  gas: {
    coldAccountAccess: 3_000,
    extCodeSize: 100,
    extCodeCopy: 100,
    callValue: 11_300,
    create: 12_000,
    selfdestructNewAccount: 9_000,
    sstoreColdSurcharge: 2_000,
    sstoreSet: 10_100,
    sstoreReset: 10_100,
    sstoreClearRefund: 11_616,
    accessListAddress: 2_900,
    accessListKey: 2_000,
  },
});
