import { defineEip } from "../eip.js";

/** EIP-7939: CLZ. */
export const eip7939 = defineEip(7939, {
  opcodes: ["CLZ"],
});
