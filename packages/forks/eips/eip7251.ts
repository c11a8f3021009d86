import { defineEip } from "../eip.js";
import { CONSOLIDATIONS_CODE } from "../system-code.js";

/** EIP-7251: consolidation requests. */
export const eip7251 = defineEip(7251, {
  requires: [7685],
  systemContracts: [
    { address: "0x0000bbddc7ce488642fb579f8b00f3a590007251", code: CONSOLIDATIONS_CODE, requestType: 2 },
  ],
});
