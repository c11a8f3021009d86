import { defineEip } from "../eip.js";

/** EIP-7954: larger contracts. */
export const eip7954 = defineEip(7954, {
  requires: [170, 3860],
  limits: { codeSize: 65_536, initcodeSize: 131_072 },
});
