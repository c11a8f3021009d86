import { defineEip } from "../eip.js";
import { HISTORY_CODE } from "../system-code.js";

/** EIP-2935: past block hashes in state. */
export const eip2935 = defineEip(2935, {
  requires: [4788],
  systemContracts: [
    { address: "0x0000f90827f1c53a10cb7a02335b175320002935", code: HISTORY_CODE, calledWith: "parentHash" },
  ],
});
