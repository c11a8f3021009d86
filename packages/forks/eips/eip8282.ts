import { defineEip } from "../eip.js";
import { BUILDER_DEPOSITS_CODE, BUILDER_EXITS_CODE } from "../system-code.js";

/** EIP-8282: builder deposit and exit requests. */
export const eip8282 = defineEip(8282, {
  requires: [7685],
  systemContracts: [
    { address: "0x0000bff46984e3725691fa540a8c7589300d8282", code: BUILDER_DEPOSITS_CODE, requestType: 3 },
    { address: "0x000064d678505ad48f8ccb093bc65613800e8282", code: BUILDER_EXITS_CODE, requestType: 4 },
  ],
});
