import { defineEip } from "../eip.js";

/** EIP-170: a limit on code size. */
export const eip170 = defineEip(170, {
  limits: { codeSize: 24_576 },
});
