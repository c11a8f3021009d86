import { defineEip } from "../eip.js";

/** EIP-7708: transfers of ether emit a log. */
export const eip7708 = defineEip(7708, {
  requires: [6780, 8246],
  switches: { transferLogs: true },
});
