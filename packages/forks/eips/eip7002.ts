import { defineEip } from "../eip.js";
import { WITHDRAWAL_REQUESTS_CODE } from "../system-code.js";

/** EIP-7002: withdrawal requests. */
export const eip7002 = defineEip(7002, {
  requires: [7685],
  systemContracts: [
    { address: "0x00000961ef480eb55e80d19ad83579a64c007002", code: WITHDRAWAL_REQUESTS_CODE, requestType: 1 },
  ],
});
