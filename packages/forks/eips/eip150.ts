import { defineEip } from "../eip.js";

/** EIP-150: repricing of state access, and the 63/64 rule. */
export const eip150 = defineEip(150, {
  switches: { callerRetainsGas: true },
  gas: {
    balance: 400,
    extCodeSize: 700,
    extCodeCopy: 700,
    sload: 200,
    call: 700,
    selfdestruct: 5_000,
    selfdestructNewAccount: 25_000,
    callRetentionDivisor: 64,
  },
});
