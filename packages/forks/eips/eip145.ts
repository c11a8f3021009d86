import { defineEip } from "../eip.js";

/** EIP-145: bitwise shifts. */
export const eip145 = defineEip(145, {
  opcodes: ["SHL", "SHR", "SAR"],
});
