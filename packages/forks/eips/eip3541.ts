import { defineEip } from "../eip.js";

/** EIP-3541: no new code that starts with 0xEF. */
export const eip3541 = defineEip(3541, {
  switches: { rejectEfCode: true },
});
