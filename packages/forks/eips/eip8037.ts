import { defineEip } from "../eip.js";

/** EIP-8037: state growth is paid for in a gas of its own. */
export const eip8037 = defineEip(8037, {
  requires: [2780, 6780, 7702, 7778, 7825, 7928, 7976, 8038],
  switches: { separateStateGas: true },
  gas: {
    stateByte: 1_530,
    newAccountBytes: 120,
    newSlotBytes: 64,
    delegationBytes: 23,
    newAccount: 0,
    codeDepositByte: 0,
    codeDepositWord: 6,
  },
  limits: { txTotalGas: 2 ** 32 - 1, systemCallSlots: 16 },
});
