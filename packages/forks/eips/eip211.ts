import { defineEip } from "../eip.js";

/** EIP-211: the return data buffer. */
export const eip211 = defineEip(211, {
  opcodes: ["RETURNDATASIZE", "RETURNDATACOPY"],
});
