import { defineEip } from "../eip.js";

/** EIP-2929: cold and warm access. */
export const eip2929 = defineEip(2929, {
  requires: [2200],
  gas: {
    coldAccountAccess: 2_600,
    coldSload: 2_100,
    warmAccess: 100,
    balance: 0,
    extCodeSize: 0,
    extCodeCopy: 0,
    extCodeHash: 0,
    call: 0,
    sload: 0,
    sstoreColdSurcharge: 2_100,
    sstoreNoop: 100,
    sstoreReset: 2_900,
  },
});
