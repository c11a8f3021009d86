import { defineEip } from "../eip.js";

/** EIP-161: empty accounts leave the state. */
export const eip161 = defineEip(161, {
  switches: { clearEmptyAccounts: true },
});
