import { BlockException } from "../../types/index.js";
import { defineEip } from "../eip.js";
import { DEPOSITS_CODE, depositsStorage } from "../system-code.js";

/** EIP-6110: deposits as requests. */
export const eip6110 = defineEip(6110, {
  requires: [7685],
  systemContracts: [
    {
      address: "0x00000000219ab540356cbb839cbe05303d7705fa",
      code: DEPOSITS_CODE,
      storage: depositsStorage(),
      logsDeposits: true,
    },
  ],
  checks: [BlockException.INVALID_DEPOSIT_EVENT_LAYOUT],
});
